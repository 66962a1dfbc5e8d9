version: 1
name: Coupled tanks
description: The level of a lower tank, cascaded to that of the tank above it, which a pump fills
scan: 0.1 s

areas:
  Coupled tanks: [400, 499]

twins:
  tanks: {model: coupled_tanks, setup: series, pump: 9.2607}   # or `single`, or `split`

tags:
  LT-401:
    description: Upper tank level
    unit: cm
    range: [0, 30]
    source: tanks.level_1
    alarms:
      high_high: {limit: 26.5, priority: critical, message: the watchdog stops the pump at 27 cm}
      high: 25
      low: 1
  LV-401: {description: Pump, target: tanks.pump, fail: closed}   # 0 to 100 % is 0 to 22 V
  LIC-401:
    description: Upper tank level control
    pv: LT-401
    output: LV-401
    mode: cascade
    setpoint_low: 2
    setpoint_high: 24
    algorithms:
      pid: {gain: 9.83, reset: 0.791 s, action: reverse}   # 7.21 V/cm and 9.11 V/(cm s), by pole placement
  LT-402:
    description: Lower tank level
    unit: cm
    range: [0, 30]
    source: tanks.level_2
    filter: 0.3 s
    alarms:
      high_high: {limit: 26.5, priority: critical, message: the watchdog stops the pump at 27 cm}
      high: 25
      low: 1
  LIC-402:
    description: Lower tank level control
    pv: LT-402
    output: LIC-401
    mode: auto
    setpoint: 15
    setpoint_low: 4
    setpoint_high: 23
    alarms: {deviation: {limit: 1.5, on_delay: 1 min}}
    algorithms:
      # 5.09 and 1.74 /s. Equation C keeps the PI's zero out of the setpoint's response, as pole placement assumes.
      pid: {gain: 5.09, reset: 2.925 s, equation: C, action: reverse}
  HV-403: {description: Drain tap of the upper tank, target: tanks.drain_tap, fail: in_place}

scenarios:
  steps:
    description: The laboratory's setpoint steps, then the drain tap
    duration: 3 min
    events:
      - {at: 5 s, name: To 14 cm, set: {LIC-402.SP: 14}}
      - {at: 60 s, name: To 16 cm, set: {LIC-402.SP: 16}}
      - {at: 120 s, name: Tap opened, set: {HV-403.OP: 100}}
