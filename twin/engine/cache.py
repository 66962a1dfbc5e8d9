"""The folder for what can be made again, such as compiled code."""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import platformdirs


def usual_cache_folder() -> Path:
    return Path(os.environ.get("LOOPTWIN_CACHE_DIR") or platformdirs.user_cache_dir("looptwin", appauthor=False))


@cache
def cache_folder() -> Path:
    """The usual one, or a temporary one if that cannot be written."""
    folder = usual_cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="looptwin-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
