"""Arguments and output that several commands have in common."""

import json
import math
from typing import Annotated, Any

import typer

PlantArgument = Annotated[str, typer.Argument(metavar="PLANT", help="A plant file, or the name of a built-in example.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def _finite_or_null(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite_or_null(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite_or_null(item) for item in value]
    if hasattr(value, "tolist"):
        return _finite_or_null(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(result: Any) -> None:
    """Print strict JSON: numpy values become plain ones, and NaN and infinity become null."""
    print(json.dumps(_finite_or_null(result), indent=2, allow_nan=False))
