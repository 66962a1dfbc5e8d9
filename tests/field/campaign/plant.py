"""The plant that the campaign runs: its devices, the links that reach them, and its file."""

import yaml

from .device import TIMEOUT
from .judge import FULL

LINKS = {"tcp": 1, "tcp-gateway": 2, "rtu-gateway": 1, "rtu-gateway-shared": 2, "serial": 3, "opcua": 1}  # and units
RACK_VALVES = 12  # on the first device
TWIN_VALVE = "FV-1"  # served Modbus may not write to real outputs, so it is given a twin's


def plant_file(keys_by_device):
    devices, tags = {}, {TWIN_VALVE: {"target": "line.valve"}}
    for device, keys in keys_by_device.items():
        devices[device.name] = {
            "poll": "0.25 s",
            "timeout": f"{TIMEOUT} s",
            "retry": "0.2 s",
            "stale": "3 s",
            **({} if "prefix" in keys else {"device_id": device.unit}),
            **{key: value for key, value in keys.items() if key != "prefix"},
        }
        tags |= _tags(device, keys.get("prefix"))
    plant = {
        "name": "campaign",
        "twins": {"line": {"model": "flow_line"}},
        "devices": devices,
        "tags": tags,
        "modbus": {"port": 0, "registers": {TWIN_VALVE: {"holding": 0, "raw": [0, FULL]}}},
    }
    return yaml.safe_dump(plant, sort_keys=False)


def _tags(device, prefix):
    tags = {}
    for address, register in device.registers.items():
        place = {"device": device.name} | ({"node": f"{prefix}{address}"} if prefix else {"holding": address})
        if address in device.valves:
            safe = {"shutdown": "hold"} if register.safe is None else {}
            target = place | safe | {"raw": [register.raw(0), register.raw(FULL)]}
            tags[register.tag] = {"target": target, "fail": "open" if register.safe else "closed"}
        else:
            tags[register.tag] = {"range": [0, 100], "source": place | {"raw": [0, FULL]}}
    for name, valve, mode in (device.hand_loop, device.hand, "manual"), (device.auto_loop, device.loop, "auto"):
        tags[name] = {
            "pv": device.flow.tag,
            "output": valve.tag,
            "period": "0.5 s",
            "mode": mode,
            "setpoint": device.flow.held / 100 + 1,  # the flow never answers, so in Auto the output creeps
            "algorithms": {"pid": {"gain": 0.5, "reset": "10 s", "action": "reverse"}},
        }
    tags[f"HS-{device.number}02"] = {"description": "Stop"}
    tags[device.interlock] = {"when": [f"HS-{device.number}02"], "trip": {device.loop.tag: "closed"}}
    return tags
