"""What the engineer's tools share: the options for reading data and for describing a linear process."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from twin.errors import UserError

if TYPE_CHECKING:
    from twin.analysis.reader import Table


def _file_option(text: str, *names: str, **details: Any) -> Any:
    return typer.Option(*names, help=text, rich_help_panel="Reading the file", show_default=False, **details)


def _history_option(text: str, *names: str, **details: Any) -> Any:
    return typer.Option(*names, help=text, rich_help_panel="Reading LoopTwin's history", show_default=False, **details)


Inputs = Annotated[
    list[str] | None, _file_option("The process input (OP): a column's name, or its number from 1.", "--input")
]
Output = Annotated[str | None, _file_option("The process output (PV).", "--output")]
Setpoint = Annotated[str | None, _file_option("The setpoint's column.", "--setpoint")]
LoopName = Annotated[str | None, _file_option("The loop, where there are several, such as FIC-101.", "--loop")]
Time = Annotated[str | None, _file_option("The time column.", "--time")]
SampleTime = Annotated[
    str | None, _file_option("Seconds a row, or a time such as '2 min'. It overrides the time column.", "--sample-time")
]
TimeUnit = Annotated[str | None, _file_option("Of a time column of plain numbers: ms, s, min, h or d.", "--time-unit")]
DateOrder = Annotated[str | None, _file_option("dmy, mdy or ymd, where the dates do not show it.", "--date-order")]
Decimal = Annotated[str | None, _file_option("The decimal mark, where 1,234 is ambiguous.", "--decimal")]
Encoding = Annotated[str | None, _file_option("Such as cp1252, gbk or shift_jis.", "--encoding")]
Sheet = Annotated[str | None, _file_option("The sheet of a workbook.", "--sheet")]
DataDir = Annotated[
    Path | None, _history_option("Read a server's history from this folder, in place of a file.", "--data-dir")
]
Start = Annotated[str | None, _history_option("From this time (UTC), or a time ago such as 8h.", "--start")]
End = Annotated[str | None, _history_option("To this time.", "--end")]
Plot = Annotated[Path | None, typer.Option("--plot", help="Draw the result in this .png, .svg or .pdf file.")]


def seconds(text: str | None, option: str, unit: float = 1.0) -> float | None:
    """A time, with or without a unit, as a number of `unit` seconds. A bare number is in that unit already."""
    import re

    from twin.analysis.reader.names import SECONDS_IN

    if text is None:
        return None
    number, given = re.fullmatch(r"(?s)(.*?)\s*([a-zμ]*)", text.strip().lower()).groups()  # type: ignore[union-attr]
    try:
        value = float(number) * (SECONDS_IN[given] / unit if given else 1)
    except (ValueError, KeyError):
        value = math.nan
    if not math.isfinite(value):
        raise UserError(f"{option} takes a time such as 4.3, '100 ms' or '2 min', not {text!r}.")
    return value


@dataclass(frozen=True)
class Reading:
    time: str | None
    sample_time: str | None
    time_unit: str | None
    date_order: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None

    def table(self, path: Path) -> "Table":
        from twin.analysis.reader import read_table

        return read_table(path, **vars(self) | {"sample_time": seconds(self.sample_time, "--sample-time")})


def figure(value: float | None, digits: int = 3) -> str:
    """A number for reading: three figures, with no exponent at everyday sizes."""
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value):
        return "none" if value > 0 else "-"
    return f"{float(f'{value:.{digits}g}') + 0:g}" if abs(value) < 10**digits or abs(value) >= 1e7 else f"{value:.0f}"


def print_columns(rows: list[list[str]], indent: str = "") -> None:
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    for row in rows:
        print(indent + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def print_remarks(warnings: list[str], notes: list[str]) -> None:
    for label, remarks in (("warning", warnings), ("note", notes)):
        for remark in remarks:
            print(f"{label}: {remark}")
