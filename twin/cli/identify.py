from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twin.cli import _data
from twin.cli._data import figure
from twin.cli._shared import JsonOption, print_json
from twin.errors import UserError

if TYPE_CHECKING:
    from twin.analysis.identify import Identification


def command(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="A step test or closed-loop record.")] = None,
    model: Annotated[
        str, typer.Option(help="fopdt, sopdt, integrating, or auto for the simplest that fits.")
    ] = "fopdt",
    initial_input: Annotated[
        list[float] | None, typer.Option(help="The input before a record that starts at the step.")
    ] = None,
    twin: Annotated[bool, typer.Option("--twin", help="Print the model as a twin for a plant file.")] = False,
    plot: _data.Plot = None,
    as_json: JsonOption = False,
    inputs: _data.Inputs = None,
    output: _data.Output = None,
    setpoint: _data.Setpoint = None,
    loop: _data.LoopName = None,
    time: _data.Time = None,
    sample_time: _data.SampleTime = None,
    time_unit: _data.TimeUnit = None,
    date_order: _data.DateOrder = None,
    decimal: _data.Decimal = None,
    encoding: _data.Encoding = None,
    sheet: _data.Sheet = None,
    data_dir: _data.DataDir = None,
    start: _data.Start = None,
    end: _data.End = None,
) -> None:
    """Fit a process model to a CSV, TSV or xlsx file. Give --input again for each further input."""
    from twin.analysis.identify import identify
    from twin.analysis.reader import find_record

    if (file is None) == (data_dir is None):
        raise UserError("give a data file, or a server's --data-dir with --loop TAG.")
    if file is not None:
        table = _data.Reading(time, sample_time, time_unit, date_order, decimal, encoding, sheet).table(file)
    else:
        from twin.cli._recorded import recorded_loops

        if loop is None or data_dir is None:
            raise UserError("name the loop whose history to read, with --loop.")
        table = next(recorded_loops(data_dir, start, end, loop, [*(inputs or ()), output, setpoint]))
    record = find_record(table, output=output, inputs=inputs or (), setpoint=setpoint, loop=loop)
    result = identify(record, model.lower(), initial_input or ())
    if plot:
        from twin.analysis.plots import plot_identification

        plot_identification(record, result, plot)
    notes = [*record.notes, *result.notes]
    if twin:
        from twin.analysis.identify.as_twin import as_twin

        text = as_twin(result, record)
    if as_json:
        print_json(result.as_dict() | {"columns": record.columns, "notes": notes} | ({"twin": text} if twin else {}))
    elif twin:
        print(text)
    else:
        _report(result, record.columns["pv"])
        _data.print_remarks(result.warnings, notes)


def _report(result: "Identification", output: str) -> None:
    for each in result.inputs:
        print(f"{each.name} → {output}, {result.model}: {each.process}")
        rows = []
        for key, value in each.values.items():
            unit = " s" if "time" in key else " a second" if key == "gain" and result.model == "integrating" else ""
            low, high = each.intervals[key]
            rows.append([key.replace("_", " "), figure(value) + unit, f"95 % within {figure(low)} to {figure(high)}"])
        _data.print_columns(rows, "  ")
    with_dropouts = "" if result.used.all() else f" ({figure(result.rmse_all)} with the drop-outs)"
    print(f"RMSE {figure(result.rmse)}{with_dropouts}; it explains {max(result.explained, 0):.1%} of the variance.")
