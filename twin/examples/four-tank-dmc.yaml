version: 1
name: Four tanks under DMC
description: The quadruple tank where most of each pump's flow crosses over, under a predictive controller
scan: 0.1 s

twins:
  quad: {model: four_tanks, share_1: 0.43, share_2: 0.34, pump_gain_1: 3.14, pump_gain_2: 3.29, pump_1: 3.15, pump_2: 3.15}

tags:
  LT-801: {description: Level in lower tank 1, unit: cm, range: [0, 20], source: quad.level_1, alarms: {high: 18, low: 4}}
  LT-802: {description: Level in lower tank 2, unit: cm, range: [0, 20], source: quad.level_2, alarms: {high: 18, low: 4}}
  LT-803: {description: Level in upper tank 3, unit: cm, range: [0, 20], source: quad.level_3, alarms: {high: 18}}
  LT-804: {description: Level in upper tank 4, unit: cm, range: [0, 20], source: quad.level_4, alarms: {high: 18}}
  LV-801: {description: Pump 1, target: quad.pump_1, fail: closed}   # 0 to 100 % is 0 to 10 V
  LV-802: {description: Pump 2, target: quad.pump_2, fail: closed}
  LIC-801:
    description: Level control of tank 1
    pv: LT-801
    output: LV-801
    period: 1 s
    mode: auto
    setpoint: 12.442
    algorithm: dmc
    algorithms:
      pid: {gain: 1.5, reset: 110 s, action: reverse}   # takes over if the worker fails
      dmc: {law: remote}
  LIC-802:
    description: Level control of tank 2
    pv: LT-802
    output: LV-802
    period: 1 s
    mode: auto
    setpoint: 13.167
    algorithm: dmc
    algorithms:
      pid: {gain: 0.12, reset: 220 s, action: direct}   # with the other loop closed, more pump means less level
      dmc: {law: remote}

workers:
  dmc:
    description: Predictive control of both lower levels
    run: dmc
    every: 5 s
    shed: auto
    settings:
      horizon: 10 min
      controlled:
        LIC-801: {low: 5, high: 17}
        LIC-802: {low: 5, high: 17}
        LT-803: {high: 9}
        LT-804: {high: 9}
      manipulated:
        LIC-801: {low: 10, high: 60, max_move: 2, move_weight: 2}
        LIC-802: {low: 10, high: 60, max_move: 2, move_weight: 2}
      model:   # the tanks' balances, linearised at the start; gains in cm per %
        LIC-801:
          LIC-801: {gain: 0.303, lag: 62.8 s}
          LIC-802: {gain: 0.487, lag: [62.8 s, 38.7 s]}
        LIC-802:
          LIC-801: {gain: 0.514, lag: [92 s, 56.6 s]}
          LIC-802: {gain: 0.321, lag: 92 s}
        LT-803:
          LIC-802: {gain: 0.3, lag: 38.7 s}
        LT-804:
          LIC-801: {gain: 0.317, lag: 56.6 s}

scenarios:
  interaction:
    description: Each setpoint in turn. PI holds tank 1 at the cost of tank 2, so compare with --loop LIC-802 too
    duration: 60 min
    record: [LT-803.PV, LT-804.PV]
    events:
      - {at: 30 s, name: Tank 1 up, step: LIC-801.SP, by: 1}
      - {at: 30 min, name: Tank 2 up, step: LIC-802.SP, by: 2}
    variants:
      pid: {LIC-801: pid, LIC-802: pid}
      dmc: {LIC-801: dmc, LIC-802: dmc}
