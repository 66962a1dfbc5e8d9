"""`twin compare`."""

from typing import Annotated

import typer

from twin.cli import _experiment as shared
from twin.cli._shared import JsonOption, PlantArgument, print_json
from twin.errors import UserError


def command(
    plant: PlantArgument,
    scenario: shared.ScenarioOption = None,
    variants: Annotated[
        list[str] | None,
        typer.Option("--variant", "--algorithm", metavar="NAME", help="Run only this one. Repeatable."),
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
    """Run one scenario, with the same noise, for each of its variants or each algorithm of its main loop."""
    from twin.scenarios import choosing, reports

    experiment = shared.prepare(plant, scenario, loop, duration, seed, settings, fault)
    if experiment.scenario.loop is None:
        raise UserError(f"{plant} has no loop to measure. Add a controller, or use `twin simulate`.")
    runs = shared.run(experiment, choosing.variants_of(experiment.scenario, variants or ()), csv, plot)
    if as_json:
        print_json(reports.summary(experiment) | {"results": [reports.result(run) for run in runs]})
    else:
        print(reports.text(experiment, runs))
