"""The metrics of tags. Their names and labels are public."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from controllers.blocks import Block
from controllers.loop import Loop
from controllers.performance import Performance
from controllers.signals import Quality
from controllers.valve import Valve
from twin.config.plant import Instance, Plant
from twin.config.points import Point
from twin.engine.image import Image
from twin.web.metrics.family import Column, Family, Values, labels

PERCENT = 0.01


class Served(NamedTuple):
    """One field of every block of a type."""

    block: type[Block]
    field: str
    name: str
    meaning: str
    factor: float = 1.0
    unit: bool = False  # its unit depends on the tag, and so is a label
    type: str = "gauge"


_MODES = "0 Manual, 1 Auto, 2 Cascade, 3 OutOfService"
SERVED = (
    Served(Loop, "pv", "loop_pv", "Process variable; absent while Bad.", unit=True),
    Served(Loop, "sp", "loop_sp", "Setpoint.", unit=True),
    Served(Loop, "op", "loop_op_ratio", "Output, as a share of its span.", PERCENT),
    Served(Loop, "mode", "loop_mode", f"The mode asked for: {_MODES}."),
    Served(Loop, "actual_mode", "loop_actual_mode", f"The mode in force: {_MODES}, 4 Initializing, 5 Tracking."),
    Served(Performance, "iae", "loop_iae", "Integral of the absolute error over the rolling window.", unit=True),
    Served(
        Performance, "error_deviation", "loop_error_deviation",
        "Standard deviation of the error over the rolling window.", unit=True,
    ),
    Served(
        Performance, "time_in_auto", "loop_auto_ratio",
        "Share of the rolling window with a law in control.", PERCENT,
    ),
    Served(
        Performance, "time_saturated", "loop_saturated_ratio",
        "Share of the rolling window with the output at a limit.", PERCENT,
    ),
    Served(
        Performance, "output_travel", "loop_output_travel_ratio",
        "Sum of the output's moves over the rolling window, in spans.", PERCENT,
    ),
    Served(Valve, "op", "valve_op_ratio", "Command to a valve, as a share of its travel.", PERCENT),
    Served(Valve, "position", "valve_position_ratio", "Stem position, as a share of its travel.", PERCENT),
)  # fmt: skip


def families(plant: Plant) -> Iterator[Family | None]:
    """Every family of this plant. None comes between them wherever the caller may pause."""
    for served in SERVED:
        column, field = Column(), served.block.fields[served.field]
        for instance in plant.of_type(served.block):
            point, tag = Point("", instance, field), instance.tag.name
            column.add(point, labels(tag=tag, unit=point.unit.symbol) if served.unit else labels(tag=tag))
            yield None
        yield column.family(served.name, served.meaning, factor=served.factor, type=served.type)
    yield from _of_any_tag(plant)
    yield from _algorithms(plant)


def _of_any_tag(plant: Plant) -> Iterator[Family | None]:
    about: list[str] = []
    judged, values, adaptive = Column(), Column(), Column()
    for name, tag in plant.tags.items():
        source = "simulated" if tag.simulated else "real"
        about.append(labels(tag=name, area=tag.area, description=tag.description, source=source))
        if main := tag.point("PV") or tag.point("OP"):
            judged.add(main, labels(tag=name))
            if tag.block not in (Loop, Valve):
                values.add(main, labels(tag=name, unit=main.unit.symbol))
        for parameter, point in _adaptive_points(tag).items():
            adaptive.add(point, labels(tag=name, parameter=parameter, unit=point.unit.symbol))
        yield None

    def severities(image: Image) -> Values:
        return np.digitize(judged.qualities(image), (Quality.UNCERTAIN, Quality.BAD)).astype(float)

    yield Family("tag_info", "A tag's area, description and source.", about, lambda _: np.ones(len(about)))
    yield Family(
        "tag_quality", "Quality of the PV, or else the OP: 0 Good, 1 Uncertain, 2 Bad.", judged.series, severities
    )
    yield values.family("tag_value", "The value of a transmitter or a signal block; absent while Bad.")
    yield adaptive.family("adaptive_parameter", "A model parameter that a law estimates from measurements.")


def _adaptive_points(tag: Instance[Any]) -> dict[str, Point]:
    """Where two laws of a loop estimate the same parameter, the first counts, as it does in the address space."""
    found: dict[str, Point] = {}
    for owner in (tag, *tag.children):
        for field in owner.block.served.values():
            if field.adaptive:
                found.setdefault(field.name, Point("", owner, field))
    return found


def _algorithms(plant: Plant) -> Iterator[Family | None]:
    column, slots = Column(), []
    for loop in plant.of_type(Loop):
        for slot, law in enumerate(loop.choices["algorithm"]):
            column.add(Point("", loop, Loop.fields["algorithm"]), labels(tag=loop.name, algorithm=law))
            slots.append(slot)
        yield None
    slot_of_series = np.array(slots)
    yield Family(
        "loop_algorithm_info",
        "The law in control.",
        column.series,
        lambda image: np.where(column.values(image) == slot_of_series, 1.0, np.nan),
    )
