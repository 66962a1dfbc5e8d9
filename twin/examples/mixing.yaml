version: 1
name: Mixing tank
description: Concentration in a stirred tank, by PID or by general PMBC, which tracks the unmeasured feed
scan: 0.1 s

areas:
  Mixing: [500, 599]

twins:
  mixer: {model: mixing_tank, volume: 100, valve: 50}

tags:
  AT-501:
    description: Product concentration
    unit: g/L
    range: [0, 50]
    source: mixer.concentration
    sensor: {dead_time: 5 s}
    alarms: {high: 32, low: 12}
  AV-501: {description: Concentrate valve, target: mixer.valve, fail: closed}
  AIC-501:
    description: Concentration control
    pv: AT-501
    output: AV-501
    period: 1 s
    mode: auto
    setpoint: 20
    algorithm: pmbc
    alarms:
      deviation: {limit: 2, on_delay: 3 min}
      concentration_1: {high: 16, low: 4, message: sample the wild stream}
    algorithms:
      pid: {gain: 3.3, reset: 60 s, action: reverse}   # SIMC, for the same 48 s response
      pmbc:
        model: mixing_tank
        response_time: 48 s
        dead_time: 7 s
        adapted: concentration_1
        adaptation_time: 5 min
        parameters: {volume: 90, flow_1: FT-502}   # the true volume is 100 L: a model is never exact
  FT-502: {description: Wild stream flow, unit: L/min, range: [0, 160], source: mixer.flow_1, alarms: {low: 20}}
  FT-503: {description: Concentrate flow, unit: L/min, range: [0, 50], source: mixer.flow_2}

scenarios:
  loads:
    description: A setpoint change, a measured load and an unmeasured one
    duration: 30 min
    record: [AIC-501.Concentration1]
    events:
      - {at: 1 min, name: Setpoint up, set: {AIC-501.SP: 23}}
      - {at: 8 min, name: Wild flow down, set: {mixer.flow_1: 50}}
      - {at: 15 min, name: Wild stream richer, set: {mixer.concentration_1: 14}}
