# What the examples and the docs leave out. Each document is added to the example `flow`.
workers:
  night: {run: "trim.py:ease_off", cron: "0 6 1-15 */2 mon-fri", timezone: Europe/Oslo, start: "2025-03-31 06:00"}
  shift:
    run: schedule
    cron: "*/5 * * * * *"
    settings: {tag: FIC-101, steps: [{at: "06:00", value: 5}, {at: "18:30", value: 9, ramp: 10 min}]}
---
scenarios:
  trial:
    duration: 20 s
    sample: 1 s
    events:
      - {at: 1 s, replay: FIC-101.SP, file: trend.csv, column: Flow, unit: gal/min, for: 5 s}
      - {at: 2 s, ramp: line.drive, by: -5, over: 4 s}
      - {at: 3 s, sine: line.friction, amplitude: 0.2, period: 4 s, for: 8 s}
      - {at: 4 s, fault: FV-101, kind: stiction, value: 2, for: 3 s}
      - {at: 7 s, call: Simulation.InjectFault, arguments: [FT-101, drift, 0.1]}
      - {at: 9 s, step: FIC-101.SP, by: 2, for: 2 s}
      - {at: 12 s, set: {FIC-101.Mode: manual}}
---
performance: {window: 5 min}
modbus: {port: 5020}
opcua:
  namespaces: {3: "urn:acme:plc"}
  aliases:
    ns=2;s=Channel1.Flow: {value: FT-101.PV, type: Float}
    ns=3;i=40001: {value: FIC-101.SP, type: Int16, scale: 100}
---
twins:
  tank: {model: transfer_function, output_unit: degC}
tags:
  TT-1: {range: [0, 100], source: tank.output, alarms: {rate: {high: 2 K/min, window: 1 min, suppress: TZ-1.Tripped}}}
  TT-2: {range: [32, 212], unit: degF, source: tank.output, mode: manual, substitute: 120}
  TDY-3: {type: sum, inputs: [TT-1, TT-2, 1 delta_degF], weights: [1, -1, 1], range: [-50, 50]}
  HS-4: {}
  XV-4: {input: HS-4, target: tank.input, alarms: {discrepancy: {tolerance: 5, feedback: HS-4}}}
  TZ-1:
    bypass_time: 1 h
    when: [{signal: TT-1, above: 80, bypassable: false}, {signal: TDY-3, above: 20, bypass: true}, HS-4]
    trip: {XV-4: "off"}
