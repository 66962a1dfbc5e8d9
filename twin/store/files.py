"""Small files in the data folder, which must never be seen half written."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

import platformdirs

from twin.errors import UserError


def credentials_dir(data_dir: Path | None) -> Path:
    """Where users and certificates are. Without a data folder, all of this account's servers share them."""
    return data_dir or platformdirs.user_data_path("looptwin", appauthor=False)


def write_atomically(path: Path, data: bytes, *, replace: bool = True, private: bool = True) -> None:
    """Without `replace`, the first of several writers wins. A private file is readable by its owner alone."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.touch(0o600 if private else 0o644, exist_ok=False)
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if not replace:
            with suppress(OSError):  # it exists by now, or the file system has no hard links
                os.link(draft, path)
        if replace or not path.exists():
            draft.replace(path)
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
