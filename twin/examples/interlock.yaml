version: 1
name: Interlocks
description: A pump is tripped by a high level or an emergency stop, and a switch opens a drain
scan: 0.1 s

twins:
  tanks: {model: coupled_tanks, setup: series, pump: 9.2607}

tags:
  LT-101: {description: Upper level, range: [0, 30], source: tanks.level_1, alarms: {high: 21}}
  LV-101: {description: Pump, target: tanks.pump, fail: closed}
  LIC-101:
    description: Upper level control
    pv: LT-101
    output: LV-101
    mode: auto
    setpoint: 15
    algorithms:
      pid: {gain: 2, reset: 10 s}

  LSH-102: {description: Lower level high, source: tanks.level_2, above: 19, deadband: 2}
  XV-102: {description: Drain tap, input: LSH-102, target: tanks.drain_tap, fail: open}

  LZ-101:
    description: Overflow protection
    when:
      - {signal: LT-101, above: 23, delay: 1 s}
      - {signal: LSH-102, delay: 1 min}
    trip: {LV-101: off}
  HS-103: {description: Emergency stop}
  UZ-103: {description: Shutdown, when: HS-103, trip: {LV-101: off, XV-102: open}}

  FY-104: {type: square_root, description: Outflow by Torricelli's law, input: LT-101, gain: 0.473, unit: L/min, range: [0, 3]}
  FQI-104: {type: totaliser, description: Water passed, input: FY-104, unit: L, range: [0, 1000000]}
  LY-105: {description: Water held, input: LT-101, curve: [[0, 0], [30, 0.4655]], unit: L, range: [0, 0.5]}

scenarios:
  trips:
    description: A careless move in Manual, then the emergency stop; each trip is reset
    duration: 400 s
    loop: LIC-101
    events:
      - {at: 20 s, name: Pump wide open, set: {LIC-101.Mode: manual, LIC-101.OP: 90}}
      - {at: 60 s, name: Reset, call: LZ-101.Reset}
      - {at: 65 s, name: Auto, set: {LIC-101.Mode: auto}}
      - {at: 200 s, name: Emergency stop, set: {HS-103.PV: true}}
      - {at: 230 s, name: Released, set: {HS-103.PV: false}}
      - {at: 240 s, name: Reset again, call: UZ-103.Reset}
