version: 1
name: Gain scheduling
description: A flow whose gain changes 4:1, by a fixed PID and a scheduled one; and a like flow behind a characteriser
scan: 0.1 s

twins:
  line: {model: flow_line, valve: 45}
  spare: {model: flow_line, valve: 45}

tags:
  FT-101: {description: Flow, range: [0, 20], source: line.flow, alarms: {high: 17}}
  FV-101: {description: Valve, target: line.valve, fail: closed}
  FIC-101:
    description: Flow control
    pv: FT-101
    output: FV-101
    period: 1 s
    mode: auto
    setpoint: 5
    algorithm: table
    algorithms:
      fixed: {law: pid, gain: 0.3, reset: 2 s}   # as much as the steepest part of the valve allows
      table:
        law: pid
        reset: 2 s
        schedule: {by: FT-101, gain: [[3, 1], [8, 0.9], [10, 0.45], [13, 0.3], [17, 0.3]]}
      curve: {law: pid, gain: 0.95, reset: 2 s, schedule: {characteristic: water_rig, tuned_at: 45}}

  FT-102: {description: Flow, range: [0, 20], source: spare.flow, alarms: {high: 17}}
  FV-102: {description: Valve, target: spare.valve, fail: closed}
  FY-102:
    description: The inverse of the line's flow curve
    curve: [[0, 0], [25, 45], [42, 70], [57, 80], [85, 95], [100, 100]]
    output: FV-102
  FIC-102:
    description: Flow control through a characteriser
    pv: FT-102
    output: FY-102
    period: 1 s
    mode: auto
    setpoint: 5
    algorithms:
      pid: {gain: 0.55, reset: 2 s}

scenarios:
  staircase:
    description: Like steps at a low and a high flow
    duration: 200 s
    loop: FIC-101
    record: [FIC-102.PV]
    events:
      - {at: 10 s, name: 5 to 7, set: {FIC-101.SP: 7, FIC-102.SP: 7}}
      - {at: 60 s, name: 7 to 13, set: {FIC-101.SP: 13, FIC-102.SP: 13}}
      - {at: 110 s, name: 13 to 15, set: {FIC-101.SP: 15, FIC-102.SP: 15}}
      - {at: 150 s, name: 15 to 5, set: {FIC-101.SP: 5, FIC-102.SP: 5}}
