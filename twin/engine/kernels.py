"""Each phase of each block type, as the address of a C function `(record, dt)`."""

import ctypes
import logging
import re
from collections.abc import Callable
from typing import Any

import numba

from controllers.blocks import Block
from controllers.records import WORD, dtype_of
from controllers.signals import Quality, Signal
from twin.engine.compiler import Kernel

log = logging.getLogger(__name__)

Phase = tuple[type[Block], int]
_BLOCK_FUNCTION = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_double)
_loaded: dict[Phase, Any] = {}  # keeps the code alive


def kernel_for(phase: Phase) -> Kernel:
    block, index = phase
    layout = dtype_of(block)
    signature = numba.void(numba.from_dtype(layout), numba.float64)
    return Kernel(getattr(block, block.phases[index]), signature, str(layout))


def load(phases: list[Phase], progress: Callable[[str], None]) -> dict[Phase, int]:
    """Compile what is not in the cache, and return the addresses."""
    wanted = {phase: kernel_for(phase) for phase in phases if phase not in _loaded}
    if new := sum(not kernel.cached for kernel in wanted.values()):
        progress(f"Compiling {new} control and model kernels. This is done once; later starts are quick.")
    for phase, kernel in wanted.items():
        try:
            _loaded[phase] = kernel.compile()
        except Exception as error:  # on a user's model, numba raises many kinds besides its own
            log.warning(
                "%s runs as plain Python, which is slow, because numba says: %s", phase[0].__name__, _why(error)
            )
            _loaded[phase] = _interpreted(*phase)
    return {phase: _address(_loaded[phase]) for phase in phases}


def _address(function: Any) -> int:
    return getattr(function, "address", None) or ctypes.cast(function, ctypes.c_void_p).value or 0


def _why(error: Exception) -> str:
    if isinstance(error, KeyError):  # how numba finds that a record has no such attribute
        return f"{error} is not a field. Make a method a plain function, and a class constant a global or a parameter"
    lines = [line.strip() for line in re.sub(r"\x1b\[\d+m", "", str(error)).splitlines() if line.strip()]
    reason = next((line for line in lines if not line.startswith("Failed in")), "")
    place = next((line for line in lines if line.startswith('File "')), "").rstrip(":")
    return f"{reason} ({place})" if place else reason


def _interpreted(block: type[Block], index: int) -> Any:
    """The same phase, called back into Python. If it raises, the block is put back as it was, and goes Bad."""
    function, memory_type = getattr(block, block.phases[index]), ctypes.c_char * (WORD * block.words)
    reported: set[type] = set()

    def run(address: int, dt: float) -> None:
        memory = memoryview(memory_type.from_address(address)).cast("B")
        record = block.view(memory.cast("d"), memory.cast("q"), 0)
        before = record.dump()
        try:
            function(record, dt)
        except Exception as error:
            record.load(before)
            _spoil(record)
            if type(error) not in reported:
                reported.add(type(error))
                log.warning("%s raised %r, so its values are Bad", block.__name__, error)

    return _BLOCK_FUNCTION(run)


def _spoil(record: Block) -> None:
    if record.quality_field:
        setattr(record, record.quality_field, Quality.BAD_CALCULATION)
    for field in record.served.values():
        if issubclass(field.type, Signal):
            getattr(record, field.name).quality = Quality.BAD_CALCULATION
