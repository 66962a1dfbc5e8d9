version: 1
name: Fan-out
description: One controller shares a total flow between two lines, and carries on when one is taken away
scan: 0.1 s

twins:
  east: {model: flow_line, valve: 45}
  west: {model: flow_line, valve: 45}

tags:
  FY-100: {type: sum, description: Total flow, inputs: [FT-101, FT-102], range: [0, 40], alarms: {low: 6}}
  FI-100: {type: filter, description: Total flow with less noise, input: FY-100, lag: 1 s}
  FIC-100:
    description: Total flow control
    pv: FI-100
    output: FK-100
    period: 1 s
    mode: auto
    setpoint: 10
    algorithms:
      pid: {gain: 0.5, reset: 5 s}
  FK-100: {type: fan_out, description: Share between the lines, outputs: [FIC-101, FIC-102], balance_time: 90 s}

  FT-101: {description: East flow, range: [0, 20], source: east.flow}
  FV-101: {description: East valve, target: east.valve, fail: closed}
  FIC-101:
    description: East flow control
    pv: FT-101
    output: FV-101
    period: 0.5 s
    mode: cascade
    algorithms:
      pid: {gain: 0.8, reset: 2 s}
  FT-102: {description: West flow, range: [0, 20], source: west.flow}
  FV-102: {description: West valve, target: west.valve, fail: closed}
  FIC-102:
    description: West flow control
    pv: FT-102
    output: FV-102
    period: 0.5 s
    mode: cascade
    algorithms:
      pid: {gain: 0.8, reset: 2 s}

scenarios:
  one_line_out:
    description: An operator takes the west line down, and later gives it back
    duration: 8 min
    loop: FIC-100
    events:
      - {at: 20 s, name: More, set: {FIC-100.SP: 18}}
      - {at: 120 s, name: West by hand, set: {FIC-102.Mode: auto, FIC-102.SP: 4}}
      - {at: 270 s, name: West back, set: {FIC-102.Mode: cascade}}
