version: 1
name: Steam heat exchanger
description: Outlet temperature cascaded to steam flow, by PID or by PMBC, which tracks the heat loss
scan: 0.1 s

areas:
  Heat exchanger: [200, 299]

twins:
  water: {model: flow_line, valve: 83.625}
  exchanger: {model: heat_exchanger, water_flow: water.flow, steam_valve: 86.248}

tags:
  TT-201: {description: Outlet temperature, unit: degC, range: [0, 100], source: exchanger.outlet_temperature}
  TIC-201:
    description: Outlet temperature control
    pv: TT-201
    output: FIC-202
    period: 1 s
    mode: auto
    setpoint: 55
    algorithm: pmbc
    algorithms:
      pid: {gain: 0.8, reset: 16 s, action: reverse}
      pmbc: {model: steam_heater, steam_flow: FT-202, water_flow: FT-203, inlet_temperature: TT-204}
  FT-202: {description: Steam flow, unit: kg/s, range: [0, 0.1], source: exchanger.steam_flow}
  FV-202: {description: Steam valve, target: exchanger.steam_valve, fail: closed}
  FIC-202:
    description: Steam flow control
    pv: FT-202
    output: FV-202
    period: 1 s
    mode: cascade
    algorithm: pmbc
    algorithms:
      pid: {gain: 0.45, reset: 2.85 s, action: reverse}
      pmbc: {model: steam_flow}
  FT-203: {description: Water flow to the exchanger, unit: gal/min, range: [0, 20], source: water.flow}
  FV-203: {description: Water valve, target: water.valve, fail: open}
  FIC-203:
    description: Water flow control
    pv: FT-203
    output: FV-203
    period: 1 s
    mode: auto
    setpoint: 12.5
    algorithms:
      pid: {gain: 0.4, reset: 2.5 s, action: reverse}
      pmbc: {model: liquid_flow}
  TT-204: {description: Inlet temperature, unit: degC, range: [0, 100], source: exchanger.inlet_temperature}
