version: 1
name: Flow control over Modbus
description: The flow loop on real I/O, with a shadow twin. Serve the example flow-device first, on other ports
scan: 0.1 s

devices:
  plc: {driver: modbus, host: 127.0.0.1, port: 5020, poll: 0.1 s, stage: closed_loop, shutdown: hold}

twins:
  line: {model: flow_line, friction: 2.04}

tags:
  FT-101:
    description: Water flow
    unit: gal/min
    range: [0, 20]
    source: {device: plc, input: 0, type: int16, raw: [0, 27648]}
    shadow: line.flow
    alarms: {high: 17, residual: {high: 1, low: -1, on_delay: 10 s}}
  FV-101:
    description: Water valve
    target: {device: plc, holding: 0, type: int16, raw: [0, 27648], position: {input: 1, type: int16}}
    shadow: line.valve
    fail: closed
  FIC-101:
    description: Water flow control
    pv: FT-101
    output: FV-101
    period: 1 s
    mode: auto
    setpoint: 5
    algorithm: pid
    algorithms:
      pid: {gain: 0.6, reset: 4.3 s, action: reverse}
      pmbc: {model: liquid_flow, gain: 40}
