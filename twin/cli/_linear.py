"""The options with which `twin tune` and `twin analyze` take a linear process."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from twin.cli._data import figure, seconds
from twin.errors import UserError, suggest

if TYPE_CHECKING:
    from controllers.tuning import ProcessModel

_MOST_LAGS = 8


def option(panel: str, text: str, *names: str, **details: Any) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=panel, **details)


Gain = Annotated[float | None, option("The process", "In units of PV per unit of OP.", "--gain")]
Lags = Annotated[list[str] | None, option("The process", "Give it again for each further lag.", "--time-constant")]
DeadTime = Annotated[str | None, option("The process", "The dead time.", "--dead-time")]
Lead = Annotated[str | None, option("The process", "A zero's time; negative for an inverse response.", "--lead")]
Damping = Annotated[float | None, option("The process", "Makes the first lag a second-order pair.", "--damping")]
Integrating = Annotated[bool, option("The process", "The gain is then a rate of change.", "--integrating")]
Unit = Annotated[str, option("The process", "Of bare times, and of all results: s, min or h.", "--time-unit")]
Period = Annotated[str | None, option("The process", "The controller's; half of it adds to the dead time.", "--period")]
PvSpan = Annotated[float, option("The process", "The transmitter's span, for gains in % per %.", "--pv-span")]
OpSpan = Annotated[float, option("The process", "The output's span, in the model's unit of OP.", "--op-span")]
LoadGain = Annotated[float | None, option("The load", "In units of PV per unit of load.", "--load-gain")]
LoadLags = Annotated[list[str] | None, option("The load", "Once for each lag.", "--load-time-constant")]
LoadDeadTime = Annotated[str | None, option("The load", "The load's dead time.", "--load-dead-time")]
LoadLead = Annotated[str | None, option("The load", "The time of the load's zero.", "--load-lead")]


def unit_seconds(unit: str) -> float:
    known = {"s": 1.0, "min": 60.0, "h": 3600.0}
    if unit not in known:
        raise UserError(f"--time-unit cannot be {unit!r}. {suggest(unit, known)}")
    return known[unit]


def check_spans(*spans: float) -> None:
    if not all(1e-12 < span < 1e12 for span in spans):
        raise UserError("a span must be a positive number: the top of the range less the bottom.")


def model_from_options(
    prefix: str,
    unit: float,
    gain: float | None,
    lags: Sequence[str] | None,
    dead_time: str | None,
    lead: str | None = None,
    integrating: bool = False,
    damping: float | None = None,
) -> "ProcessModel | None":
    """None if none of the options that begin with `prefix` is given."""
    from controllers.tuning import ProcessModel

    if gain is None:
        if lags or dead_time or lead or damping:
            raise UserError(f"{prefix}gain is missing.")
        return None
    if len(lags or ()) > _MOST_LAGS:
        raise UserError(f"give {prefix}time-constant at most {_MOST_LAGS} times.")
    if not (lags or dead_time or integrating or prefix == "--load-"):
        raise UserError(f"give {prefix}time-constant or {prefix}dead-time too.")
    try:
        return ProcessModel(
            gain,
            tuple(seconds(lag, f"{prefix}time-constant", unit) or 0.0 for lag in lags or ()),
            seconds(dead_time, f"{prefix}dead-time", unit) or 0.0,
            seconds(lead, f"{prefix}lead", unit) or 0.0,
            integrating,
            damping,
        )
    except ValueError as error:
        raise UserError(f"{error} (in {prefix}gain and the options that go with it).") from None


def model_from_file(path: Path, unit: float, warnings: list[str]) -> "ProcessModel":
    """From what `twin identify --json` printed; or from a data file that needs no options, which is fitted."""
    from controllers.tuning import ProcessModel

    if path.suffix.lower() != ".json":
        from twin.analysis.identify import identify
        from twin.analysis.reader import find_record, read_table

        try:
            stored = identify(find_record(read_table(path)), "auto").as_dict()
        except UserError as error:
            raise UserError(
                f"{error}\nRun `twin identify FILE --json` with what it needs, and give the .json here."
            ) from None
    try:
        if path.suffix.lower() == ".json":
            with path.open("rb") as file:
                stored = json.loads(file.read(2**20))
        if stored.get("format", 1) != 1:
            raise UserError(f"{path} is of format {stored['format']}, which this version of LoopTwin does not know.")
        warnings.extend(f"{path.name}: {warning}" for warning in stored.get("warnings", ()))
        integrating = stored.get("model") == "integrating"
        lags = (stored["time_constant"] / unit, stored.get("second_time_constant", 0.0) / unit)
        gain = stored["gain"] * (unit if integrating else 1)
        return ProcessModel(gain, lags, stored["dead_time"] / unit, 0.0, integrating, stored.get("damping"))
    except OSError as error:
        raise UserError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise UserError(
            f"{path} is not a model from `twin identify --json` ({type(error).__name__}: {error})."
        ) from None


def print_behaviour(figures: dict[str, Any], unit: str) -> None:
    """The margins and step responses of `Analysis.as_dict`."""
    ms, gain, phase, delay = (figure(figures[key]) for key in ("ms", "gain_margin", "phase_margin", "delay_margin"))
    margins = f"gain margin {gain}, phase margin {phase}°, delay margin {delay} {unit}"
    if not figures["stable"]:
        print(f"  The loop is unstable: gain margin {gain}, phase margin {phase}°")
        return
    print(f"  Ms {ms}, {margins}".replace("none°", "none").replace(f"none {unit}", "none").replace("none", "unlimited"))
    setpoint, load = figures["setpoint_step"], figures["load_step"]
    for title, step, first in (
        ("Setpoint step", setpoint, f"overshoot {figure(setpoint['overshoot'])} %"),
        ("Unit load step", load, f"largest deviation {figure(load['largest_deviation'])}"),
    ):
        last = f"offset {figure(step['offset'])}" if math.isinf(step["iae"]) else f"IAE {figure(step['iae'])}"
        print(f"  {title}: {first}, settles in {figure(step['settling_time'])} {unit}, {last}")
