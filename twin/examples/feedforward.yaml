version: 1
name: Feedforward
description: Feedforward that is added, on a fired heater, and multiplied, on a mixing tank
scan: 1 s

twins:
  heater:
    model: transfer_function
    input: 50                 # fuel, %
    gain: 1.5
    lag: 10 min
    dead_time: 3 min
    disturbance_unit: t/h     # feed
    disturbance_range: [0, 200]
    disturbance: 100
    disturbance_gain: -0.4
    disturbance_lag: 20 min
    disturbance_dead_time: 7 min
    output_unit: degC
    output_range: [200, 400]
    output: 300
  mixer: {model: mixing_tank}

tags:
  TT-101: {description: Outlet temperature, range: [200, 400], source: heater.output, alarms: {high: 320, low: 280}}
  FT-102: {description: Feed flow, range: [0, 200], source: heater.disturbance}
  TV-101: {description: Fuel valve, target: heater.input, fail: closed}
  TIC-101:
    description: Outlet temperature control
    pv: TT-101
    output: TV-101
    mode: auto
    setpoint: 300
    algorithm: dynamic
    algorithms:
      feedback: {law: pid, gain: 2.2, reset: 10 min}
      static: {law: pid, gain: 2.2, reset: 10 min, feedforward: {signal: FT-102, gain: 0.267}}
      dynamic:
        law: pid
        gain: 2.2
        reset: 10 min
        # Gain −Kd/Kp, lead the fuel's lag, lag the feed's, and the difference of their dead times.
        feedforward: {signal: FT-102, gain: 0.267, lead: 10 min, lag: 20 min, dead_time: 4 min}

  AT-201: {description: Concentration, range: [0, 50], source: mixer.concentration, alarms: {high: 30, low: 12}}
  FT-202: {description: Wild flow, range: [0, 200], source: mixer.flow_1}
  AV-201: {description: Concentrate valve, target: mixer.valve, fail: closed}
  AIC-201:
    description: Concentration control
    pv: AT-201
    output: AV-201
    mode: auto
    setpoint: 20
    algorithm: multiplied
    algorithms:
      feedback: {law: pid, gain: 6, reset: 60 s}
      added: {law: pid, gain: 6, reset: 60 s, feedforward: {signal: FT-202, gain: 0.625}}   # right at 20 g/L only
      multiplied: {law: pid, gain: 6, reset: 60 s, feedforward: {signal: FT-202, combine: multiply, reference: 80}}

scenarios:
  heater:
    description: The feed rises by a fifth
    duration: 120 min
    loop: TIC-101
    events:
      - {at: 5 min, name: Feed up, step: heater.disturbance, by: 20}
  mixer:
    description: The wild flow moves, at two concentrations
    duration: 40 min
    loop: AIC-201
    events:
      - {at: 1 min, name: Flow up at 20, step: mixer.flow_1, to: 120}
      - {at: 10 min, name: Setpoint 14, set: {AIC-201.SP: 14}}
      - {at: 25 min, name: Flow down at 14, step: mixer.flow_1, to: 60}
