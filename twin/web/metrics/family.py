"""Metrics with a series for each of many tags.

prometheus_client makes an object of each sample, which takes seconds for a large site. Here the labels are made once,
the values are taken from the image as arrays, and the text is written in slices.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from controllers.signals import Quality
from twin.config.points import NOWHERE, Kind, Point
from twin.engine.image import Image

SLICE = 2000  # series written between two turns of the event loop
_ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n"})

Values = NDArray[np.float64]


def labels(**pairs: str) -> str:
    """Interned, because a tag has the same labels in many families."""
    return sys.intern(",".join(f'{name}="{text.translate(_ESCAPES)}"' for name, text in pairs.items()))


@dataclass
class Family:
    """`read` gives a new array with a value for each of `series`. A series whose value is not finite is left out."""

    name: str
    meaning: str
    series: list[str]
    read: Callable[[Image], NDArray[Any]]

    def text(self, values: NDArray[Any]) -> Iterator[str]:
        name = f"looptwin_{self.name}"
        yield f"# HELP {name} {self.meaning}\n# TYPE {name} {'counter' if name.endswith('_total') else 'gauge'}\n"
        present = np.flatnonzero(np.isfinite(values))
        for first in range(0, len(present), SLICE):
            rows = present[first : first + SLICE]
            pairs = zip(rows.tolist(), values[rows].tolist(), strict=True)
            yield "".join([f"{name}{{{self.series[row]}}} {value:.12g}\n" for row, value in pairs])


@dataclass
class Column:
    """Points that are read together."""

    series: list[str] = field(default_factory=list)
    _places: list[tuple[int, int, bool]] = field(default_factory=list)

    def add(self, point: Point, series: str) -> None:
        self.series.append(series)
        self._places.append((point.address, point.quality_address, point.kind is Kind.FLOAT))

    @cached_property
    def _table(self) -> NDArray[np.int64]:
        table, self._places = np.array(self._places, np.int64).reshape(-1, 3).T.copy(), []
        return table

    def qualities(self, image: Image) -> NDArray[np.int64]:
        addresses = self._table[1]
        return np.where(addresses == NOWHERE, Quality.GOOD, image.ints[addresses])

    def values(self, image: Image) -> Values:
        """NaN where the quality is Bad."""
        addresses, _, is_float = self._table
        values = np.where(is_float, image.floats[addresses], image.ints[addresses])
        return np.where(self.qualities(image) < Quality.BAD, values, np.nan)

    def family(self, name: str, meaning: str, *, factor: float = 1.0) -> Family:
        return Family(name, meaning, self.series, lambda image: factor * self.values(image))
