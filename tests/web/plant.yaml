name: Works <b>one</b>
areas:
  Water & "steam" <i>1/2</i>: [100, 199]
  Yard: [200, 299]
twins:
  line: {model: flow_line, valve: 45}
devices:
  plc: {driver: modbus, host: 127.0.0.1, port: PORT, poll: 0.2 s}
tags:
  FT-101:
    description: <img src=x onerror="document.title='taken'"> "inlet" \n flow
    unit: gal/min
    range: [0, 20]
    source: line.flow
    alarms: {high: 12}
  FV-101: {target: line.valve, fail: closed}
  FIC-101:
    description: Water flow control, with a description far too long for one line of a card
    pv: FT-101
    output: FV-101
    period: 1 s
    mode: auto
    setpoint: 5
    algorithms:
      pid: {gain: 0.6, reset: 4.3 s, action: reverse}
      pmbc: {model: liquid_flow, gain: 40}
  TT-201: {description: Yard temperature, unit: degC, range: [0, 150], source: {device: plc, holding: 0, raw: [0, 1500]}}
