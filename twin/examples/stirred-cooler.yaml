version: 1
name: Stirred cooler
description: A hot stream cooled by a coil, by PI, by GMC or by PMBC, which tracks the fouling of the coil
scan: 0.1 s

twins:
  cooler: {model: stirred_cooler, coolant_valve: 25}

tags:
  TT-901:
    description: Outlet temperature
    unit: degC
    range: [50, 150]
    source: cooler.temperature
    alarms: {high: 95, low: 75}
  TV-901: {description: Coolant valve, target: cooler.coolant_valve, fail: open}   # 0 to 100 % is 0 to 2 m³/min
  TIC-901:
    description: Outlet temperature control
    pv: TT-901
    output: TV-901
    period: 3 s
    mode: auto
    setpoint: 85.48
    algorithm: pid
    alarms:
      deviation: {limit: 2, on_delay: 15 min}
      film: {low: 7, message: clean the coil}
    algorithms:
      pid: {gain: 2.95, reset: 0.95 min, action: direct}   # Marlin's 0.059 m³/min per degree
      gmc:
        model: stirred_cooler
        gain: 0.012
        integral_gain: 0.000036
        parameters: {film: 9, volume: 2.3, feed_temperature: TT-902}   # the truth is 9.83 and 2.1
      pmbc:
        model: stirred_cooler
        response_time: 90 s
        adapted: film
        adaptation_time: 5 min
        parameters: {film: 9, volume: 2.3, feed_temperature: TT-902}
  TT-902: {description: Feed temperature, unit: degC, range: [100, 200], source: cooler.feed_temperature}
  FT-903: {description: Coolant flow, unit: m^3/min, range: [0, 2.5], source: cooler.coolant_flow}

scenarios:
  loads:
    description: The published rise in the feed's temperature, a setpoint change, and a fouled coil
    duration: 4 h
    record: [TIC-901.Film]
    events:
      - {at: 10 min, name: Feed hotter, step: cooler.feed_temperature, by: 10}
      - {at: 90 min, name: Setpoint up, step: TIC-901.SP, by: 2}
      - {at: 160 min, name: Coil fouls, set: {cooler.film: 8.5}}
