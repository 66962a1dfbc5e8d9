version: 1
name: Split range
description: One temperature controller heats with steam or cools with water
scan: 0.5 s

twins:
  jacket:
    model: transfer_function
    input: 20                 # steam
    gain: 0.8
    lag: 60 s
    dead_time: 8 s
    disturbance_range: [0, 100]
    disturbance: 0            # cooling water
    disturbance_gain: -0.4
    disturbance_lag: 60 s
    disturbance_dead_time: 8 s
    output_unit: degC
    output_range: [0, 150]
    output: 66

tags:
  TT-101: {description: Jacket temperature, range: [0, 150], source: jacket.output, alarms: {high: 110}}
  TIC-101:
    description: Jacket temperature control
    pv: TT-101
    output: TY-101
    period: 1 s
    mode: auto
    setpoint: 66
    algorithms:
      pid: {gain: 4, reset: 60 s}
  TY-101:
    type: split_range
    description: Cooling below a third, heating above
    outputs:                  # steam is twice as strong, so it gets twice the range, and the loop one gain
      TV-101A: [[0, 100], [33.3, 0]]
      TV-101B: [[33.3, 0], [100, 100]]
  TV-101A: {description: Cooling water valve, target: jacket.disturbance, fail: open}
  TV-101B: {description: Steam valve, target: jacket.input, fail: closed}

scenarios:
  batch:
    description: From heating to cooling, and back
    duration: 20 min
    record: [TV-101A.OP, TV-101B.OP]
    events:
      - {at: 1 min, name: Cool, set: {TIC-101.SP: 30}}
      - {at: 10 min, name: Heat, set: {TIC-101.SP: 90}}
