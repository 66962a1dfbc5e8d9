version: 1
name: Three-level cascade
description: Reactor temperature sets jacket temperature, which sets coolant flow; the flow loop can be bypassed
scan: 1 s

twins:
  reactor: {model: reactor}

tags:
  TT-101: {description: Reactor temperature, range: [80, 100], source: reactor.temperature, alarms: {high: 96}}
  TIC-101:
    description: Reactor temperature control
    pv: TT-101
    output: TIC-102
    period: 5 s
    mode: auto
    setpoint: 88
    algorithms:
      pid: {gain: 1.2, reset: 10 min}
  TT-102: {description: Jacket temperature, range: [0, 100], source: reactor.jacket_temperature}
  TIC-102:
    description: Jacket temperature control
    pv: TT-102
    output: FIC-103
    mode: cascade
    setpoint_low: 35
    setpoint_high: 80
    algorithms:
      pid: {gain: 5, reset: 2.5 min, action: direct}
  FT-103: {description: Coolant flow, range: [0, 1.25], source: reactor.coolant_flow}
  FIC-103:
    description: Coolant flow control
    pv: FT-103
    output: TV-103
    mode: cascade
    algorithms:
      pid:
        gain: 0.5
        reset: 3.5 s
        schedule: {characteristic: equal_percentage, tuned_at: 74}
  TV-103: {description: Coolant valve, target: reactor.coolant_valve, fail: open}

scenarios:
  bypass:
    description: The flow meter fails, and the jacket's controller is given the valve
    duration: 200 min
    loop: TIC-101
    events:
      - {at: 5 min, name: Setpoint up, set: {TIC-101.SP: 90}}
      - {at: 60 min, name: Warmer coolant, step: reactor.coolant_temperature, by: 5}
      - {at: 100 min, name: Flow meter fails, fault: FT-103, kind: fail}
      - {at: 105 min, name: Bypass, set: {FIC-103.Bypass: true}}
      - {at: 120 min, name: Coolant as before, step: reactor.coolant_temperature, by: -5}
