"""Runs lock-free kernels on several cores.

numba's parallel loops abort when called from two Python threads (workqueue) or after a fork
(OpenMP). Plain threads over kernels that release the interpreter lock do neither.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from functools import cache
from typing import TypeVar

import numba

Item, Value = TypeVar("Item"), TypeVar("Value")
ALONE = ContextVar("alone", default=False)  # set by a study's worker, which has one core to itself


def thread_count() -> int:
    """The cores that this process may use; NUMBA_NUM_THREADS sets it."""
    return 1 if ALONE.get() else int(numba.config.NUMBA_NUM_THREADS)


@cache
def _helpers() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(max(thread_count() - 1, 1), thread_name_prefix="wavesolve")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_helpers.cache_clear)  # a child inherits no threads


def slice_edges(count: int, grain: int) -> list[int]:
    """The edges of the slices that `in_parallel` makes."""
    pieces = max(1, min(thread_count(), count // grain))
    return [count * piece // pieces for piece in range(pieces + 1)]


def in_parallel(work: Callable[[int, int], Value], count: int, grain: int) -> list[Value]:
    """Call work(start, stop) on slices of range(count), each at least `grain` long, one a core."""
    edges = slice_edges(count, grain)
    others = [_helpers().submit(work, edges[n], edges[n + 1]) for n in range(1, len(edges) - 1)]
    return [work(0, edges[1]), *(other.result() for other in others)]


def each_in_parallel(work: Callable[[Item], Value], items: Sequence[Item]) -> list[Value]:
    """work(item) for each, on all the cores. `work` itself must keep to one."""
    parts = in_parallel(lambda start, stop: [work(item) for item in items[start:stop]], len(items), grain=1)
    return [value for part in parts for value in part]
