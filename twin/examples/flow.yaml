version: 1
name: Flow line
description: Water flow through a control valve, by PID or by PMBC, which tracks the line's friction
scan: 0.1 s

areas:
  Flow line: [100, 199]

twins:
  line: {model: flow_line, friction: 2.04, valve: 45}

tags:
  FT-101: {description: Water flow, unit: gal/min, range: [0, 20], source: line.flow}
  FV-101: {description: Water valve, target: line.valve, fail: closed}
  FIC-101:
    description: Water flow control
    pv: FT-101
    output: FV-101
    period: 1 s
    mode: auto
    setpoint: 5
    algorithm: pid
    algorithms:
      pid: {gain: 0.6, reset: 4.3 s, action: reverse}   # 3 % per gal/min, tuned at 5 gal/min
      pmbc: {model: liquid_flow, gain: 40}
