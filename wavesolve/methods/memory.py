"""Refusing a solve that would not fit, before it starts."""

import math
import os
import re
from contextlib import suppress
from pathlib import Path

from wavesolve import checks
from wavesolve.errors import InputError

_SPARE = 0.8  # of what is free may be used


class TooLargeError(InputError):
    """A solve that would not fit in memory."""


def available_memory() -> float:
    """Bytes that a solve may take. WAVESOLVE_MEMORY_GB sets a lower limit."""
    import psutil

    free = [float(psutil.virtual_memory().available)]
    for path, pattern in (("/proc/self/limits", r"Max address space\s+(\d+)"), ("/sys/fs/cgroup/memory.max", r"(\d+)")):
        with suppress(OSError):  # only Linux has these limits
            free += [int(found) for found in re.findall(pattern, Path(path).read_text())]
    chosen = os.environ.get("WAVESOLVE_MEMORY_GB")
    return min(_SPARE * min(free), 1e9 * checks.positive("WAVESOLVE_MEMORY_GB", chosen) if chosen else math.inf)


def check_memory(unknowns: int, needed: float) -> None:
    """needed: bytes."""
    free = available_memory()
    if needed > free:
        raise TooLargeError(
            f"Solving for {unknowns:,} panels needs {needed / 1e9:.2g} GB of memory, and {free / 1e9:.2g} GB is to "
            "be had. Use a coarser --resolution, a higher speed or --method michell."
        )
