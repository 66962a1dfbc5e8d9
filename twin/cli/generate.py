"""`twin generate`."""

from typing import Annotated

import typer

from twin.errors import UserError
from twin.examples.generated import MOST_LOOPS, generate

SHORTEST_PERIOD, LONGEST_PERIOD = 0.001, 60


def command(
    loops: Annotated[int, typer.Option(min=1, max=MOST_LOOPS, help="How many control loops.")] = 1000,
    period: Annotated[float, typer.Option(metavar="SECONDS", help="The period of the scan and of every loop.")] = 1.0,
) -> None:
    """Print a large plant file, for load tests. Its flow loops are FIC-10001, FIC-10002 and so on."""
    if not SHORTEST_PERIOD <= period <= LONGEST_PERIOD:
        raise UserError(f"--period is in seconds, from {SHORTEST_PERIOD} to {LONGEST_PERIOD}.")
    print(generate(loops, period), end="")
