version: 1
name: Pressure vessel
description: Air pressure, by PID on the vent valve or by on/off control of the supply's solenoid
scan: 0.1 s

areas:
  Pressure vessel: [700, 799]

twins:
  vessel: {model: pressure_vessel, vent_valve: 73.127, inlet_valve: 100}

tags:
  PT-701:
    description: Vessel pressure
    unit: psi
    range: [0, 150]
    source: vessel.pressure
    alarms: {high_high: {limit: 90, priority: critical, message: shut the supply}, high: 80, low: 10}
  PV-701: {description: Vent valve, target: vessel.vent_valve, fail: open}
  PIC-701:
    description: Pressure control by the vent
    pv: PT-701
    output: PV-701
    period: 0.2 s
    mode: auto
    setpoint: 40
    setpoint_low: 15
    setpoint_high: 70
    algorithm: pid
    alarms: {deviation: {limit: 5, on_delay: 1 min}}
    algorithms:
      pid: {gain: 6, reset: 20 s, action: direct}
      on_off: {hysteresis: 2, action: direct}
  PV-702: {description: Supply solenoid, target: vessel.inlet_valve, fail: closed}
  PIC-702:   # in Manual, with the solenoid open. To use it, put PIC-701 in Manual with the vent at about 55 %
    description: Pressure control by the solenoid
    pv: PT-701
    output: PV-702
    mode: manual
    setpoint: 40
    setpoint_low: 15
    setpoint_high: 70
    algorithms:
      on_off: {hysteresis: 2, action: reverse}

scenarios:
  setpoints:
    description: The whole range of setpoints, then a fall in the supply
    duration: 10 min
    events:
      - {at: 20 s, name: To 70 psi, set: {PIC-701.SP: 70}}
      - {at: 160 s, name: To 15 psi, set: {PIC-701.SP: 15}}
      - {at: 300 s, name: To 40 psi, set: {PIC-701.SP: 40}}
      - {at: 450 s, name: Supply falls, set: {vessel.supply_pressure: 75}}
  solenoid:
    description: On/off control of the supply, with the vent held
    duration: 3 min
    loop: PIC-702
    events:
      - {at: 10 s, name: Solenoid in control, set: {PIC-701.Mode: manual, PIC-701.OP: 55, PIC-702.Mode: auto}}
      - {at: 90 s, name: To 50 psi, set: {PIC-702.SP: 50}}
