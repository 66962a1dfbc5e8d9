version: 1
name: From a step test
description: A twin made of a gain, two lags and a dead time, for when a step test is all that is known
scan: 0.1 s

twins:
  oven:
    model: transfer_function
    input: 40                # at rest, 40 % of fuel …
    output: 180              # … held 180 °C
    output_unit: degC
    output_range: [0, 400]
    gain: 2.5                # °C for each %
    lag: 80 s
    lag_2: 15 s
    dead_time: 20 s
    disturbance_gain: -0.6   # the load on the oven, in %
    disturbance_lag: 2 min

tags:
  TT-101: {description: Oven temperature, range: [0, 400], source: oven.output, sensor: {noise: 0.05}, alarms: {high: 260}}
  TV-101: {description: Fuel valve, target: oven.input, fail: closed}
  TIC-101:
    description: Oven temperature control
    pv: TT-101
    output: TV-101
    period: 1 s
    mode: auto
    setpoint: 180
    algorithm: pid
    algorithms:
      pid: {gain: 2.5, reset: 88 s, action: reverse}   # SIMC, by the half rule
      pmbc:
        model: transfer_function
        response_time: 30 s
        dead_time: 22 s
        parameters: {gain: 2.3, lag: 85 s, lag_2: 12 s}   # as a step test might have found them

scenarios:
  steps:
    description: A setpoint change and a load
    duration: 20 min
    events:
      - {at: 30 s, name: Setpoint up, set: {TIC-101.SP: 200}}
      - {at: 8 min, name: Load up, set: {oven.disturbance: 30}}
