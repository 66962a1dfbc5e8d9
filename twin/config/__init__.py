"""The plant file: reading it, checking it, and turning it into wired blocks."""

from twin.config.loading import load_plant
from twin.config.mistakes import PlantFileError
from twin.config.plant import Plant

__all__ = ["Plant", "PlantFileError", "load_plant"]
