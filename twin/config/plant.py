"""A plant: blocks, the wires between them, and their places in the process image."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from controllers.blocks import Block, Method
from controllers.fields import Field
from controllers.records import locate
from twin.config.isa import IsaTag
from twin.config.points import Point, Scale
from twin.config.source import Source

B = TypeVar("B", bound=Block)
T = TypeVar("T")


class Wire(NamedTuple):
    """Words that are copied into a block just before it runs."""

    source: Instance[Any]
    origin: Field
    destination: Field
    late: bool  # it need not be of this scan, and so has no say in the order of the blocks


@dataclass(eq=False, slots=True)
class Instance(Generic[B]):
    """One block of a plant. Its name is its NodeId."""

    name: str
    initial: B  # its values at the start; the live ones are in the process image
    line: int
    every: int = 1  # it runs once in this many scans
    parent: Instance[Any] | None = None
    served: bool = True
    description: str = ""
    area: str = ""
    isa: IsaTag | None = None  # only tags have one
    simulated: bool = True  # false once it depends on real I/O
    scales: dict[str, Scale] = dataclasses.field(default_factory=dict)
    choices: dict[str, tuple[str, ...]] = dataclasses.field(default_factory=dict)  # int fields served as strings
    children: list[Instance[Any]] = dataclasses.field(default_factory=list)  # the served ones
    wires: list[Wire] = dataclasses.field(default_factory=list)
    index: int = 0  # in Plant.instances
    row: int = 0  # among the blocks of its type
    address: int = 0  # of its first word

    @property
    def block(self) -> type[B]:
        return type(self.initial)

    @property
    def tag(self) -> Instance[Any]:
        """The tag or twin that this is part of."""
        return self.parent.tag if self.parent else self

    def wire(self, path: str, source: Instance[Any], source_path: str, *, late: bool = False) -> None:
        """Feed one of this block's fields from another block's."""
        destination, origin = locate(self.block, path), locate(source.block, source_path)
        if not issubclass(origin.type, destination.type) or origin.size != destination.size:
            raise TypeError(f"{source.name}.{source_path} does not fit {self.name}.{path}")
        self.wires.append(Wire(source, origin, destination, late))

    def is_wired(self, name: str) -> bool:
        return any(wire.destination.name == name for wire in self.wires)

    def points(self) -> Iterator[Point]:
        """Its served values, with those that its children lend it. Of two with one name, the first counts."""
        seen = set()
        for owner in (self, *self.children):
            for node, field in owner.block.served.items():
                if field.promoted == (owner is not self) and node not in seen:
                    seen.add(node)
                    yield Point(f"{self.name}.{node}", owner, field)

    def point(self, node: str) -> Point | None:
        for owner in (self, *self.children):
            field = owner.block.served.get(node)
            if field and field.promoted == (owner is not self):
                return Point(f"{self.name}.{node}", owner, field)
        return None

    def __repr__(self) -> str:
        return f"<{self.block.__name__} {self.name}>"


class Task(NamedTuple):
    instance: Instance[Any]
    phase: int
    depth: int  # it runs after every task of a lesser depth


class Plant:
    """What a plant file describes. It does not change once loaded."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = "Plant"
        self.description = ""
        self.scan = 0.1
        self.seed = 0
        self.warnings: list[str] = []
        self.instances: list[Instance[Any]] = []
        self.served: dict[str, Instance[Any]] = {}  # every served block, by name
        self.tags: dict[str, Instance[Any]] = {}
        self.twins: dict[str, Instance[Any]] = {}  # by their names in the file
        self.by_type: dict[type[Block], list[Instance[Any]]] = {}
        self.tasks: list[Task] = []
        self.words = 0
        self._extras: dict[type, Any] = {}

    def extra(self, kind: type[T]) -> T:
        """What a section of the file keeps besides blocks: the plant's one object of this class."""
        if kind not in self._extras:
            self._extras[kind] = kind()
        return self._extras[kind]

    def of_type(self, block: type[B]) -> list[Instance[B]]:
        """The blocks of exactly this type, in the order of their rows."""
        return self.by_type.get(block, [])

    def point(self, name: str) -> Point | None:
        """A served value, such as `FIC-101.PID.Gain`."""
        owner, _, node = name.rpartition(".")
        return self.served[owner].point(node) if owner in self.served else None

    def method(self, name: str) -> tuple[Instance[Any], Method] | None:
        """A served method, such as `Simulation.Step`."""
        owner, _, node = name.rpartition(".")
        if owner in self.served and node in self.served[owner].block.methods:
            return self.served[owner], self.served[owner].block.methods[node]
        return None

    def lay_out(self) -> None:
        """Give each block its address: those of one type lie together, as one structured array."""
        for index, instance in enumerate(self.instances):
            instance.index = index
            self.by_type.setdefault(instance.block, []).append(instance)
        for block, instances in self.by_type.items():
            for row, instance in enumerate(instances):
                instance.row, instance.address = row, self.words
                self.words += block.words
