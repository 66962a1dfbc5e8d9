"""How a process model is declared."""

import dataclasses
import math
from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from controllers.blocks import Block
from controllers.fields import Field, Role, Use, internal, reading
from controllers.integration import integrator
from controllers.records import Floats, array_accessor
from controllers.signals import Quality
from controllers.steady_state import steady_state


def state(default: float, meaning: str, **details: Any) -> Any:
    """A quantity that is integrated, and kept within `low` and `high`. The plant file may give its first value."""
    return Field(Use.STATE, default, meaning, **details)


def parameter(default: Any, meaning: str, *, write: Role | None = Role.ENGINEER, **details: Any) -> Any:
    """A constant of the equipment."""
    return Field(Use.PARAMETER, default, meaning, write=write, **details)


def driven(default: float, meaning: str, **details: Any) -> Any:
    """An input. A valve or another twin may drive it; otherwise it is a disturbance that can be written.

    A valve's 0 to 100 % spans `low` to `high`.
    """
    return Field(Use.INPUT, default, meaning, write=Role.ENGINEER, **details)


def output(meaning: str, **details: Any) -> Any:
    """A quantity that `observe` works out."""
    return Field(Use.OUTPUT, None, meaning, **details)


class Model(Block):
    """A first-principles model: fields made by `state`, `parameter`, `driven` and `output`, and its equations.

    Time is in seconds. `rates`, `observe` and `advance` are compiled.
    """

    model: ClassVar[str] = ""  # its name in the plant file
    quality_field = "quality"
    states: Floats  # all the states, as one array

    quality: Quality = reading("Bad while the model cannot be integrated", default=Quality.GOOD, node="quality")

    def __init_subclass__(cls) -> None:
        count = len({f.name for f in cls._inherited_fields() if f.use is Use.STATE} | set(cls._own_states()))
        for name in ("step_start", "scan_start"):
            setattr(cls, name, internal(size=max(count, 1)))
        super().__init_subclass__()
        states = [field for field in cls.fields.values() if field.use is Use.STATE]
        cls.states = array_accessor(cls._overlays()[0])  # type: ignore[assignment]
        if cls.advance is Model.advance or hasattr(cls.advance, "generated"):
            bounds = [(float(field.low), float(field.high)) for field in states]
            cls.advance = integrator(cls.rates, bounds)  # type: ignore[method-assign, assignment]
        cls.scan = _scan(cls.advance, cls.observe, len(states))  # type: ignore[attr-defined]

    @classmethod
    def _inherited_fields(cls) -> list[Field]:
        return [field for base in cls.__bases__ for field in getattr(base, "fields", {}).values()]

    @classmethod
    def _own_states(cls) -> list[str]:
        return [name for name, field in vars(cls).items() if isinstance(field, Field) and field.use is Use.STATE]

    @classmethod
    def _arrange(cls, fields: list[Field]) -> list[Field]:
        return sorted(fields, key=lambda field: (field.name not in Block.fields, field.use is not Use.STATE))

    @classmethod
    def _overlays(cls) -> list[Field]:
        count = cls.fields["step_start"].size
        return [dataclasses.replace(internal(size=count), name="states", offset=Block.words, words=count)]

    def rates(self) -> tuple[float, ...]:
        """The time derivative of each state, in the order of their declaration."""
        return ()

    def observe(self, dt: float) -> None:
        """Set the outputs from the states, once a scan. `dt` is the time since the last call."""

    def advance(self, dt: float) -> bool:
        """Move the states on, and say whether that worked. Override it only where there is a closed form."""
        return True

    def start(self) -> None:
        """Set the states to the steady state of the first inputs. This is plain Python, and runs once, at load."""

    def settle(self) -> None:
        """Move the states to where they come to rest at the present inputs. Call it from `start`."""
        fields = [field for field in self.fields.values() if field.use is Use.STATE]

        def place(states: Iterable[float]) -> None:
            for field, value in zip(fields, states, strict=True):
                setattr(self, field.name, value)

        def rates_at(states: Iterable[float]) -> tuple[float, ...]:
            place(states)
            return self.rates()

        if fields:
            place(steady_state(rates_at, list(self.states), [(field.low, field.high) for field in fields]))

    def message(self) -> str:
        if self.quality == Quality.GOOD:
            return "the model runs again"
        return "the model diverged or is too stiff; its values are Bad until its inputs or parameters allow a step"


def _scan(advance: Callable[..., bool], observe: Callable[..., None], count: int) -> Callable[[Any, float], None]:
    def scan(model: Any, dt: float) -> None:
        if not model.starting:
            for index in range(count):
                model.scan_start[index] = model.states[index]
            sound = advance(model, dt)
            for index in range(count):
                sound = sound and math.isfinite(model.states[index])
            if not sound:
                for index in range(count):
                    model.states[index] = model.scan_start[index]
            model.notify = sound != (model.quality == Quality.GOOD)
            model.quality = Quality.GOOD if sound else Quality.BAD_CALCULATION
        observe(model, dt)

    return scan
