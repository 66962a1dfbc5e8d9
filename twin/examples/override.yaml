version: 1
name: Override control
description: A flow controller has the valve until the header's pressure falls too low, or the line's minimum flow is at stake
scan: 0.1 s

twins:
  line: {model: flow_line, valve: 45}
  header:                     # its pressure falls as the line and other users draw on it
    model: transfer_function
    input: line.flow
    input_unit: gal/min
    input_range: [0, 20]
    gain: -2
    lag: 8 s
    disturbance_gain: -0.5
    disturbance_lag: 8 s
    output_unit: psi
    output_range: [0, 100]
    output: 60

tags:
  FT-101: {description: Flow, range: [0, 20], source: line.flow, alarms: {low: 2}}
  FIC-101:
    description: Flow control
    pv: FT-101
    output: PY-102
    period: 1 s
    mode: auto
    setpoint: 5
    algorithms:
      pid: {gain: 0.6, reset: 3 s}

  PT-102A: {description: Header pressure, range: [0, 100], source: header.output, sensor: {noise: 0.05}}
  PT-102B: {description: Header pressure, range: [0, 100], source: header.output, sensor: {noise: 0.05}}
  PT-102C: {description: Header pressure, range: [0, 100], source: header.output, sensor: {noise: 0.05}}
  PI-102: {description: Header pressure, select: median, inputs: [PT-102A, PT-102B, PT-102C], alarms: {low: 40}}
  PIC-102:
    description: Low pressure override
    pv: PI-102
    output: PY-102
    period: 1 s
    mode: auto
    setpoint: 45
    algorithms:
      pid: {gain: 1.5, reset: 8 s, action: direct}
  PY-102: {description: The lesser of flow and pressure control, select: low, output: FY-103}

  FIC-103:
    description: Minimum flow override
    pv: FT-101
    output: FY-103
    period: 1 s
    mode: auto
    setpoint: 3
    algorithms:
      pid: {gain: 0.6, reset: 3 s}
  FY-103: {description: Minimum flow has the last word, select: high, output: FV-101}
  FV-101: {description: Valve, target: line.valve, fail: closed}

scenarios:
  constraints:
    description: Each override takes the valve in turn, and gives it back
    duration: 10 min
    loop: FIC-101
    record: [PI-102.PV, FV-101.OP]
    events:
      - {at: 30 s, name: Too much asked, set: {FIC-101.SP: 16}}
      - {at: 150 s, name: Other users draw, step: header.disturbance, to: 45}
      - {at: 330 s, name: They stop, step: header.disturbance, to: 0}
      - {at: 480 s, name: Less asked, set: {FIC-101.SP: 8}}
