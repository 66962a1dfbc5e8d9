"""Where the data begins below a file's titles, and what its columns hold and are called."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from twin.analysis.reader import names
from twin.analysis.reader.numbers import is_no_value, parse_number
from twin.analysis.reader.stamps import stamp_kind
from twin.errors import UserError, one_line

MOST_COLUMNS = 5000
TIME_KINDS = ("date", "clock", "stamp")
_LONGEST_NAME = 200
_IS_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?").fullmatch


@dataclass(frozen=True)
class Layout:
    first_row: int
    names: list[str]
    units: list[str]
    kinds: list[str]  # "number", "text", "" for no value, or one of TIME_KINDS
    header: list[str] | None


def _kind(cell: str) -> str:
    if _IS_PLAIN_NUMBER(cell):
        return "number"
    if is_no_value(cell):
        return ""
    return stamp_kind(cell) or ("text" if math.isnan(parse_number(cell)) else "number")


def _usual(kinds: tuple[str, ...]) -> str:
    counts = Counter(filter(None, kinds))
    if counts["stamp"] and counts["date"]:
        return "stamp"
    if counts["number"] > 0.1 * len(kinds):  # the rest are a historian's words for a bad value
        del counts["text"]
    return max(counts, key=counts.__getitem__, default="")


def _is_data(row: list[str], usual: list[str]) -> bool:
    pairs = [pair for pair in zip_longest(row, usual, fillvalue="") if pair[1] not in ("", "text")]
    agree = [kind == want or {kind, want} == {"date", "stamp"} for kind, want in pairs if kind]
    times = [kind in TIME_KINDS for kind, want in pairs if kind and want in TIME_KINDS]
    if times:
        return all(times) and (len(row) >= len(usual) or sum(agree) > len(pairs) / 2)
    return bool(agree) and agree[0] and sum(agree) >= len(agree) / 2 and len(row) > len(usual) / 2


def check_width(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise UserError(f"it has more than {MOST_COLUMNS} columns. Each signal must be a column, each sample a row.")


def clean_name(cell: str) -> str:
    return one_line("".join(filter(str.isprintable, " ".join(cell.split()))), _LONGEST_NAME)


def find_layout(head: list[list[str]]) -> Layout:
    """The layout that a file's first rows show."""
    check_width(max(map(len, head), default=0))
    kinds = [[_kind(cell) for cell in row] for row in head]
    body = [row for row in kinds if set(row) - {"", "text"}]
    usual = [_usual(column) for column in zip_longest(*body[len(body) // 3 :], fillvalue="")]
    is_data = [_is_data(row, usual) for row in kinds]
    if not any(is_data):
        raise UserError("it has no rows of data: no line holds numbers in columns.")
    first = is_data.index(True)
    wanted = [column for column, kind in enumerate(usual) if kind]
    above = [[cell.strip().lstrip("#").strip() for cell in row] for row in head[:first]]
    header, units = _choose_header(above, wanted)
    width = max(len(usual), len(header or ()))
    if header and wanted[-1] >= len(header):
        if wanted[-1] > len(header) or head[first][0].strip() not in ("0", "1") or names.is_time(header[0]):
            raise UserError(
                f"line {first + 1} has {wanted[-1] + 1} cells under {len(header)} column names. "
                "If its numbers have decimal commas, save it with semicolons or tabs between the cells."
            )
        header = ["", *header]  # R leaves out the name of its row numbers
    return Layout(first, _unique(_pad(header or [], width)), _pad(units, width), _pad(usual, width), header)


def _choose_header(above: list[list[str]], wanted: list[int]) -> tuple[list[str] | None, list[str]]:
    def cells(row: list[str]) -> list[str]:
        return [row[column] for column in wanted if column < len(row) and row[column] and "=" not in row[column]]

    def merit(row: list[str]) -> tuple[int, int, int]:
        known = sum(bool(names.role(cell) or names.hint(cell) or names.is_time(cell)) for cell in cells(row))
        texts = {cell for cell in cells(row) if _kind(cell) == "text"}
        return len(texts) + known, known, -sum(" " in cell for cell in texts)

    rows = [row for row in above if len(cells(row)) >= max(len(wanted) / 2, min(2, len(wanted)))]
    # A first row of data with one spoilt cell is not a header.
    rows = [row for row in rows if merit(row)[1] or sum(_kind(cell) == "number" for cell in row) <= len(wanted) / 2]
    unit_rows = [row for row in rows[1:] if sum(map(names.is_unit, cells(row))) > len(cells(row)) / 2]
    header = max((row for row in rows if row not in unit_rows), key=merit, default=None)
    return header, [cell.strip("()[]") for cell in unit_rows[-1]] if unit_rows else []


def _pad(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _unique(header: list[str]) -> list[str]:
    """Name a column with no name by its number, and add the number to a name that is taken."""
    unique: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = clean_name(cell) or f"column {number}"
        while name in unique:
            name = f"{name} #{number}"
        unique[name] = None
    return list(unique)
