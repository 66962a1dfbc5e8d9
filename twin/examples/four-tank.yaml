version: 1
name: Four tanks
description: Two pumps that each fill both levels, under two PI loops, as in Johansson's quadruple tank
scan: 0.1 s

areas:
  Four tanks: [800, 899]

twins:
  # With share_1: 0.43 and share_2: 0.34, most of each pump's flow crosses over, and these loops cannot hold the levels.
  quad: {model: four_tanks, share_1: 0.7, share_2: 0.6, pump_1: 3, pump_2: 3}

tags:
  LT-801: {description: Level in lower tank 1, unit: cm, range: [0, 20], source: quad.level_1, alarms: {high: 18, low: 4}}
  LV-801: {description: Pump 1, target: quad.pump_1, fail: closed}   # 0 to 100 % is 0 to 10 V
  LIC-801:
    description: Level control of tank 1
    pv: LT-801
    output: LV-801
    period: 1 s
    mode: auto
    setpoint: 12.263
    alarms: {deviation: {limit: 1.5, on_delay: 2 min}}
    algorithms:
      pid: {gain: 3, reset: 30 s, action: reverse}
  LT-802: {description: Level in lower tank 2, unit: cm, range: [0, 20], source: quad.level_2, alarms: {high: 18, low: 4}}
  LV-802: {description: Pump 2, target: quad.pump_2, fail: closed}
  LIC-802:
    description: Level control of tank 2
    pv: LT-802
    output: LV-802
    period: 1 s
    mode: auto
    setpoint: 12.783
    alarms: {deviation: {limit: 1.5, on_delay: 2 min}}
    algorithms:
      pid: {gain: 2.7, reset: 40 s, action: reverse}
  LT-803: {description: Level in upper tank 3, unit: cm, range: [0, 20], source: quad.level_3, alarms: {high: 18}}
  LT-804: {description: Level in upper tank 4, unit: cm, range: [0, 20], source: quad.level_4, alarms: {high: 18}}

scenarios:
  interaction:
    description: Each setpoint in turn, to show what it does to the other level
    duration: 12 min
    record: [LT-803.PV, LT-804.PV]
    events:
      - {at: 30 s, name: Tank 1 up, step: LIC-801.SP, by: 2}
      - {at: 6 min, name: Tank 2 down, step: LIC-802.SP, by: -2}
