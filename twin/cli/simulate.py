"""`twin simulate`."""

from typing import Annotated

import typer

from twin.cli import _experiment as shared
from twin.cli._shared import JsonOption, PlantArgument, print_json


def command(
    plant: PlantArgument,
    scenario: shared.ScenarioOption = None,
    variant: Annotated[
        str | None,
        typer.Option("--variant", "--algorithm", metavar="NAME", help="A variant, or an algorithm of the main loop."),
    ] = None,
    loop: shared.LoopOption = None,
    duration: shared.DurationOption = None,
    seed: shared.SeedOption = None,
    settings: shared.SetOption = None,
    fault: shared.FaultOption = None,
    csv: shared.CsvOption = None,
    plot: shared.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run a scenario offline, and measure the main loop. A plant without one gets a step test."""
    from twin.scenarios import choosing, reports

    experiment = shared.prepare(plant, scenario, loop, duration, seed, settings, fault)
    variants = choosing.variants_of(experiment.scenario, [variant]) if variant else {"": []}
    runs = shared.run(experiment, variants, csv, plot)
    if as_json:
        print_json(reports.summary(experiment) | reports.result(runs[0]))
    else:
        print(reports.text(experiment, runs))
