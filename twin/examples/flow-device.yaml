version: 1
name: Flow line as a device
description: The flow line's instruments as a Modbus TCP device, with no controller. The example flow-modbus controls it
scan: 0.1 s

twins:
  line: {model: flow_line, friction: 2.04, valve: 45}

tags:
  FT-101: {description: Water flow, unit: gal/min, range: [0, 20], source: line.flow}
  FV-101: {description: Water valve, target: line.valve, fail: closed}

modbus:
  port: 5020
  registers:
    FT-101: {input: 0, type: int16, raw: [0, 27648]}
    FV-101.Position: {input: 1, type: int16, raw: [0, 27648]}
    FV-101: {holding: 0, type: int16, raw: [0, 27648]}
