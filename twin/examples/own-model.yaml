version: 1
name: A model of your own
description: A heated tank declared in a Python file, which serves as the twin and as the model of its PMBC
scan: 0.1 s

twins:
  tank: {model: heated_tank.py, power: 15.551}

tags:
  TT-101: {description: Water temperature, range: [0, 100], source: tank.temperature, alarms: {high: 80}}
  TZ-101: {description: Heater, target: tank.power, fail: closed}
  FT-102: {description: Water flow, range: [0, 0.25], source: tank.flow}
  TIC-101:
    description: Water temperature control
    pv: TT-101
    output: TZ-101
    period: 1 s
    mode: auto
    setpoint: 50
    algorithm: pmbc
    algorithms:
      pid: {gain: 4.5, reset: 187 s, action: reverse}
      pmbc:
        model: heated_tank.py
        response_time: 1 min
        adapted: loss
        adaptation_time: 4 min
        parameters: {mass: 22, flow: FT-102}

scenarios:
  loads:
    description: A setpoint change, more flow, and the loss of the tank's insulation
    duration: 40 min
    record: [TIC-101.Loss]
    events:
      - {at: 1 min, name: Setpoint up, set: {TIC-101.SP: 55}}
      - {at: 10 min, name: More flow, set: {tank.flow: 0.13}}
      - {at: 22 min, name: Insulation lost, set: {tank.loss: 0.09}}
