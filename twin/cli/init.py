"""`twin init`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from twin import examples
from twin.errors import UserError, suggest


def command(
    example: Annotated[str, typer.Argument(metavar="EXAMPLE", help="One of `twin examples`.")],
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="Where to write it. Default: EXAMPLE.yaml.")
    ] = None,
) -> None:
    """Copy a built-in plant to a file of your own. It never overwrites one."""
    if example not in examples.names():
        raise UserError(f"there is no example '{example}'. {suggest(example, examples.names())}")
    file = file or Path()
    if file.is_dir():
        file /= f"{example}.yaml"
    text = examples.text(example)
    copies = {file: text.encode()}
    for name in sorted(set(re.findall(r"[\w-]+\.(?:py|csv)\b", text))):  # the models, workers and data that it names
        if (examples.FOLDER / name).is_file():
            copies[file.parent / name] = (examples.FOLDER / name).read_bytes()
    for path in copies:
        if path.exists():
            raise UserError(f"{path} exists already. Move it, or name another file or folder after the example.")
    for path, content in copies.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise UserError(f"cannot write {path}: {error.strerror}.") from None
        print(f"Wrote {path}")
    print(f"Edit it, then run: twin check {file}")
