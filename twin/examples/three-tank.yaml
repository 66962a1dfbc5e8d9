version: 1
name: Three-tank blending
description: Pure A blended into a stream and measured three tanks later, by PID, as in Marlin's Process Control
scan: 0.1 s

areas:
  Blending: [600, 699]

twins:
  blender: {model: three_tank_blending, valve: 50}

tags:
  AT-601:
    description: A in the product
    unit: "%"
    range: [0, 10]
    source: blender.concentration_3
    alarms: {high: 4.2, low: 1.8}
  AV-601: {description: Valve on pure A, target: blender.valve, fail: closed}
  AIC-601:
    description: Blend control
    pv: AT-601
    output: AV-601
    period: 6 s
    mode: auto
    setpoint: 2.969
    alarms: {deviation: {limit: 0.5, on_delay: 20 min}}
    algorithms:
      pid: {gain: 3, reset: 11 min, derivative: 0.8 min, action: reverse}   # 30 % per % of A
  AT-602: {description: A in stream B, unit: "%", range: [0, 10], source: blender.concentration_b}

scenarios:
  published:
    description: Stream B's share of A rises from 1 to 1.8 %
    duration: 210 min
    events:
      - {at: 10 min, name: Stream B richer, set: {blender.concentration_b: 1.8}}
