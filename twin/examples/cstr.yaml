version: 1
name: Jacketed reactor
description: The temperature of a stirred reactor with a long dead time, by PID, PID with feedforward, or a Smith predictor
scan: 0.1 s

areas:
  Reactor: [300, 399]

twins:
  reactor: {model: reactor}

tags:
  TT-301:
    description: Reactor temperature
    unit: degC
    range: [80, 100]
    source: reactor.temperature
    sensor: {dead_time: 7.4 min}   # with the reactor's own, 10 min
    alarms: {high_high: 98, high: 96, low: 84}
  TV-301: {description: Coolant valve, target: reactor.coolant_valve, fail: open}
  TIC-301:
    description: Reactor temperature control
    pv: TT-301
    output: TV-301
    period: 1 s
    mode: auto
    setpoint: 88
    alarms:
      deviation: {limit: 2, on_delay: 45 min}
      saturated: {on_delay: 10 min}
    algorithm: pid
    algorithms:
      pid: {form: series, gain: 0.4, reset: 15 min, derivative: 3 min, derivative_filter: 11.1, action: direct}
      feedforward:
        law: pid
        form: series
        gain: 0.4
        reset: 15 min
        derivative: 3 min
        derivative_filter: 11.1
        action: direct
        # Minus the load's model, 1.0556 (1 − 6.207 s)/(7.757 s + 1)², over the valve's, −1.71/(19.14 s + 1).
        feedforward: {signal: FT-302, gain: 61.7, lead: 19.14 min, lag: 7.757 min, lead_2: -6.207 min, lag_2: 7.757 min}
      smith:   # a model from a step test at 88 °C, and a closed loop as fast as the dead time
        process_gain: -0.343
        lag: 13.2 min
        dead_time: 10 min
        gain: 0.77
        reset: 13.2 min
        action: direct
  FT-302: {description: Feed flow, unit: m^3/min, range: [0, 1], source: reactor.feed_flow, alarms: {high: 0.6, low: 0.3}}
  TT-303: {description: Jacket temperature, unit: degC, range: [0, 100], source: reactor.jacket_temperature, alarms: {high: 80}}
  AT-304: {description: Reactant left, unit: kmol/m^3, range: [0, 3], source: reactor.concentration, alarms: {high: 1.4}}

scenarios:
  published:
    description: A change of setpoint, three loads, and all back
    duration: 500 min
    loop: TIC-301
    sample: 6 s
    events:
      - {at: 0 min, name: Setpoint +5 °C, set: {TIC-301.SP: 93}}
      - {at: 100 min, name: Feed +20 %, set: {reactor.feed_flow: 0.54}}
      - {at: 200 min, name: Reactant −5 %, set: {reactor.feed_concentration: 2.736}}
      - {at: 300 min, name: Coolant +5 °C, set: {reactor.coolant_temperature: 32}}
      - at: 400 min
        name: All back
        set: {TIC-301.SP: 88, reactor.feed_flow: 0.45, reactor.feed_concentration: 2.88, reactor.coolant_temperature: 27}
