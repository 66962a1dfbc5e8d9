"""What `twin simulate` and `twin compare` have in common."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twin.errors import UserError

if TYPE_CHECKING:
    from twin.config.scenarios import Step
    from twin.scenarios.offline import Experiment, Run

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
PATIENCE = 1.0  # seconds before a progress bar appears

ScenarioOption = Annotated[str | None, typer.Option(metavar="NAME", help="Which scenario. Default: the first.")]
LoopOption = Annotated[str | None, typer.Option(metavar="TAG", help="The loop to measure, in place of the scenario's.")]
DurationOption = Annotated[
    str | None, typer.Option(metavar="TIME", help="How long to run: seconds, or as in '20 min'.")
]
SeedOption = Annotated[int | None, typer.Option(min=0, help="Seed of the noise, in place of the plant file's.")]
SetOption = Annotated[
    list[str] | None, typer.Option("--set", metavar="POINT=VALUE", help="Change a value before the start. Repeatable.")
]
FaultOption = Annotated[
    list[str] | None,
    typer.Option(metavar="TAG:KIND[:VALUE][@TIME]", help="Inject a fault, as in FT-101:bias:0.5@30s. Repeatable."),
]
CsvOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the recorded values here.")]
PlotOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw a plot here: .png, .svg or .pdf.")]


def prepare(
    plant: str,
    scenario: str | None,
    loop: str | None,
    duration: str | None,
    seed: int | None,
    settings: list[str] | None,
    faults: list[str] | None,
) -> "Experiment":
    from twin.config import load_plant
    from twin.scenarios.offline import Experiment

    logging.basicConfig(format="warning: %(message)s")
    loaded = load_plant(plant)
    for warning in loaded.warnings:
        _say(f"warning: {warning}")
    if real := [tag.name for tag in loaded.tags.values() if not tag.simulated]:
        _say(f"warning: an offline run leaves real I/O alone, so these have no values: {', '.join(real[:8])}")
    return Experiment(
        loaded,
        scenario,
        seed=seed,
        loop=loop,
        duration=duration,
        settings=settings or (),
        faults=faults or (),
        say=_say,
    )


def run(
    experiment: "Experiment", variants: "dict[str, list[Step]]", csv: Path | None, plot: Path | None
) -> "list[Run]":
    """Run each variant, and write the files that were asked for."""
    _check_paths(experiment, csv, plot)
    with _progress_bar() as progress:
        runs = experiment.run(variants, progress)
    if csv:
        from twin.scenarios.reports import write_csv

        with _writing(csv):
            write_csv(experiment, runs, csv)
    if plot:
        from twin.scenarios.plots import save_plot

        with _writing(plot):
            save_plot(experiment, runs, plot)
    return runs


def _check_paths(experiment: "Experiment", csv: Path | None, plot: Path | None) -> None:
    """Before the run, which may be long."""
    from twin.config.scenarios import Replay

    if plot and plot.suffix.lower() not in PLOT_SUFFIXES:
        raise UserError(f"{plot}: a plot's name must end in one of {', '.join(PLOT_SUFFIXES)}.")
    read = [action.file for action in experiment.scenario.actions if isinstance(action, Replay)]
    inputs = {path.resolve() for path in [Path(experiment.plant.source.name), *read]}
    for path in filter(None, (csv, plot)):
        if path.resolve() in inputs:
            raise UserError(f"{path} is an input of this run, and would be overwritten. Name another file.")
        if not path.parent.is_dir():
            raise UserError(f"cannot write {path}: there is no folder {path.parent}.")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}.") from None
    _say(f"Wrote {path}")


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    console, begun = Console(stderr=True), time.monotonic()
    bar = Progress(console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("Simulating", total=1)

    def show(share: float) -> None:
        bar.update(task, completed=share)
        if time.monotonic() - begun > PATIENCE:
            bar.start()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


def _say(text: str) -> None:
    typer.echo(text, err=True)
