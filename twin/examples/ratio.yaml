version: 1
name: Ratio with trim
description: Concentrate is dosed in ratio to a wild flow, and an analyser trims the ratio
scan: 0.5 s

twins:
  mixer: {model: mixing_tank}

tags:
  FT-101: {description: Wild flow, range: [0, 200], source: mixer.flow_1, alarms: {low: 20}}
  FT-102: {description: Concentrate flow, range: [0, 50], source: mixer.flow_2}
  FV-102: {description: Concentrate valve, target: mixer.valve, fail: closed}
  FIC-102:
    description: Concentrate flow control
    pv: FT-102
    output: FV-102
    mode: cascade
    algorithms:
      pid: {gain: 1, reset: 2 s}
  FFC-102:
    description: Concentrate to wild flow
    wild: FT-101
    flow: FT-102
    output: FIC-102
    range: [0, 0.5]
    setpoint: 0.25
    setpoint_low: 0.15        # the trim cannot take the ratio beyond these
    setpoint_high: 0.4
    mode: cascade             # in Auto the operator sets the ratio
  AT-103: {description: Concentration, range: [0, 50], source: mixer.concentration, alarms: {high: 25, low: 15}}
  AIC-103:
    description: Concentration control
    pv: AT-103
    output: FFC-102
    period: 2 s
    mode: auto
    setpoint: 20
    algorithms:
      pid: {gain: 6, reset: 60 s}

  FY-104: {type: sum, description: Blend flow, inputs: [FT-101, FT-102], range: [0, 250]}
  FY-105:
    type: product
    description: Solute in the blend
    inputs: [FY-104, AT-103]
    gain: 0.001               # L/min × g/L, in kg/min
    unit: kg/min
    range: [0, 10]
  FQI-105: {type: totaliser, description: Solute delivered, input: FY-105, unit: kg, range: [0, 100000]}

scenarios:
  loads:
    description: The ratio takes care of the flow, and the trim of a weaker concentrate
    duration: 20 min
    loop: AIC-103
    record: [FQI-105.PV]
    events:
      - {at: 1 min, name: Wild flow up, step: mixer.flow_1, to: 110}
      - {at: 8 min, name: Weaker concentrate, step: mixer.concentration_2, to: 52}
