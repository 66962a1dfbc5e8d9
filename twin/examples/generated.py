"""A large plant, made of many copies of four rigs, each with noise and a load that wanders."""

from itertools import count

FIRST_NUMBER = 10001
LOOPS_PER_AREA = 100
MOST_LOOPS = 20_000

# For each rig: its twins, and its tags.
_FLOW = (
    """\
  head{n}: {{model: wander, value_unit: ft/s^2, value_range: [0, 200], mean: 128.7, deviation: 6}}
  line{n}: {{model: flow_line, drive: head{n}.value}}
""",
    """\
  FT-{n}: {{unit: gal/min, range: [0, 20], source: line{n}.flow, alarms: {{high: 17, low: 2}}}}
  FV-{n}: {{target: line{n}.valve}}
  FIC-{n}: {{pv: FT-{n}, output: FV-{n}, mode: auto, setpoint: 5,
    algorithms: {{pid: {{gain: 0.6, reset: {flow_reset:g}}}, pmbc: {{model: liquid_flow}}}}}}
""",
)
_EXCHANGER = (
    """\
  water{n}: {{model: wander, value_unit: gal/min, value_range: [0, 20], mean: 12.5, deviation: 0.4}}
  heater{n}: {{model: heat_exchanger, water_flow: water{n}.value, steam_valve: 86.248}}
""",
    """\
  TT-{n}: {{unit: degC, range: [0, 100], source: heater{n}.outlet_temperature, alarms: {{high: 70}}}}
  FT-{n}: {{unit: kg/s, range: [0, 0.1], source: heater{n}.steam_flow}}
  FT-{n}W: {{unit: gal/min, range: [0, 20], source: heater{n}.water_flow}}
  FV-{n}: {{target: heater{n}.steam_valve}}
  TIC-{n}: {{pv: TT-{n}, output: FIC-{n}, mode: auto, setpoint: 55,
    algorithms: {{pid: {{gain: {heater_gain:.3g}, reset: 16}},
      pmbc: {{model: steam_heater, steam_flow: FT-{n}, water_flow: FT-{n}W, inlet_temperature: 20}}}}}}
  FIC-{n}: {{pv: FT-{n}, output: FV-{n}, mode: cascade, algorithms: {{pid: {{gain: {steam_gain:.3g}, reset: 5}}}}}}
""",
)
_TANK = (
    """\
  tap{n}: {{model: wander, mean: 30, deviation: 6}}
  tank{n}: {{model: coupled_tanks, setup: single, pump: 10.5, drain_tap: tap{n}.value}}
""",
    """\
  LT-{n}: {{unit: cm, range: [0, 30], source: tank{n}.level_1, alarms: {{high: 25, low: 3}}}}
  LV-{n}: {{target: tank{n}.pump}}
  LIC-{n}: {{pv: LT-{n}, output: LV-{n}, mode: auto, setpoint: 15,
    algorithms: {{pid: {{gain: {tank_gain:.3g}, reset: 13}}}}}}
""",
)
_VESSEL = (
    """\
  air{n}: {{model: wander, value_unit: psi, value_range: [0, 150], mean: 100, deviation: 3}}
  vessel{n}: {{model: pressure_vessel, supply_pressure: air{n}.value}}
""",
    """\
  PT-{n}: {{unit: psi, range: [0, 150], source: vessel{n}.pressure, alarms: {{high: 80}}}}
  PV-{n}: {{target: vessel{n}.vent_valve, fail: open}}
  PIC-{n}: {{pv: PT-{n}, output: PV-{n}, mode: auto, setpoint: 40,
    algorithms: {{pid: {{gain: {vessel_gain:.3g}, reset: 20, action: direct}}}}}}
""",
)


def generate(loops: int, period: float) -> str:
    """Six loops in ten are flow lines, numbered first. Then come exchangers (two loops each), tanks and vessels."""
    exchangers = tanks = vessels = loops // 10
    rigs = [_FLOW] * (loops - 4 * exchangers) + [_EXCHANGER] * exchangers + [_TANK] * tanks + [_VESSEL] * vessels
    tunings = {  # a slow period is dead time, so the tunings yield to it
        "flow_reset": max(4.3, period),
        "heater_gain": 24 / (30 + 2 * period),
        "steam_gain": 2.5 / (5 + 2 * period),
        "tank_gain": 6 / (4 + 2 * period),
        "vessel_gain": 14 / (6 + 2 * period),
    }
    numbered = list(zip(count(FIRST_NUMBER), rigs))
    firsts = range(FIRST_NUMBER, FIRST_NUMBER + len(rigs), LOOPS_PER_AREA)
    return "".join(
        [
            f"version: 1\nname: Site of {loops} loops\nscan: {period:g} s\n\nareas:\n",
            *(f"  Unit {unit:03}: [{first}, {first + LOOPS_PER_AREA - 1}]\n" for unit, first in enumerate(firsts, 1)),
            "\ntwins:\n",
            *(twins.format(n=number) for number, (twins, _) in numbered),
            "\ntags:\n",
            *(tags.format(n=number, **tunings) for number, (_, tags) in numbered),
        ]
    )
