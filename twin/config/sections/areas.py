"""`areas`: which loop numbers belong to which part of the plant."""

from dataclasses import dataclass, field

from twin.config.builder import Builder
from twin.config.document import Entry

ORDER = 10
DEFAULT_AREA = "Main"


@dataclass
class Areas:
    numbers: dict[str, tuple[int, int]] = field(default_factory=dict)

    def of_loop(self, number: int) -> str:
        return next((name for name, (low, high) in self.numbers.items() if low <= number <= high), DEFAULT_AREA)


def area_name(entry: Entry, name: str) -> str:
    if not 0 < len(name) <= 100 or not name.isprintable():
        raise entry.mistake("an area's name is 1 to 100 characters on one line")
    return name


def build(builder: Builder, entry: Entry) -> None:
    numbers = builder.plant.extra(Areas).numbers
    for name, ends in entry.named().items():
        with builder.part():
            if len(ends.items()) != 2 or ends.items()[0].whole(0) > ends.items()[1].whole(0):
                raise ends.mistake("an area is a range of loop numbers", "Write it as [first, last].")
            low, high = (end.whole(0) for end in ends.items())
            for other, (other_low, other_high) in numbers.items():
                if low <= other_high and other_low <= high:
                    raise ends.mistake(f"its loop numbers overlap those of {other}", "Give each number one area.")
            numbers[area_name(ends, name)] = (low, high)
