"""A nearly exact inverse of the panels' equations, from a few of the matrix's rows and columns.

Ordered from bow to stern, the unknowns ahead of any station act on those astern of it through a block of low rank,
about that of the points in one cross-section. So the matrix is halved again and again. The smallest parts are
factorised whole, each pair of halves is coupled through a few rows and columns, and Woodbury's identity joins their
inverses. It is all in single precision.
"""

import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import strsm
from scipy.linalg.lapack import sgetrf, sgetrs

from wavesolve.arrays import Array
from wavesolve.kernels.threads import each_in_parallel

Block = Callable[[Array, Array], Array]  # the matrix's entries in these rows and these columns
LEAF = 800  # unknowns that are not halved again
_DROPPED = 0.015  # of a row's largest entry: what a coupling may leave out of the row's length
# In cross-sections: how far from a cut every row and column is sampled, and the highest rank that is looked for.
# Both grow if that is too low.
_SAMPLED, _SOUGHT, _GROWTH = 1.7, 2.0, 1.5
_SPARE = 8  # pivots, whose mean measures what is left out
_ROWS_AT_ONCE = 1000
_BYTES = 200  # times the unknowns to the power 1.5 (benchmarks/rankine.py)


def memory_for(unknowns: float) -> float:
    """The bytes that a whole solve takes, which are mostly those of two passes' factors."""
    return _BYTES * unknowns**1.5


class _Lu:
    """Of a square matrix, which is overwritten."""

    def __init__(self, matrix: Array) -> None:
        self._factors, self._pivots, _ = sgetrf(matrix.T, overwrite_a=True)

    def solve(self, right: Array, transposed: bool = False) -> Array:
        return sgetrs(self._factors, self._pivots, right, trans=0 if transposed else 1)[0]


class _Cut(NamedTuple):
    """Between a block's rows and its columns. is_ahead: of the rows."""

    section: float
    is_ahead: bool


class _Coupling(NamedTuple):
    """A block, as columns @ mixes."""

    columns: Array
    mixes: Array


class _Joined:
    """Two halves, from their own inverses and their couplings, whose columns those inverses have been applied to."""

    def __init__(self, aft: "_Part", fore: "_Part", on_aft: _Coupling, on_fore: _Coupling) -> None:
        self._aft, self._fore, self._on_aft, self._on_fore = aft, fore, on_aft, on_fore
        self._middle, self._rank = on_aft.columns.shape
        joint = np.eye(self._rank + len(on_fore.mixes), dtype=np.float32)
        joint[: self._rank, self._rank :] = on_aft.mixes @ on_fore.columns
        joint[self._rank :, : self._rank] = on_fore.mixes @ on_aft.columns
        self._joint = _Lu(joint)

    def solve(self, right: Array, transposed: bool = False) -> Array:
        aft, fore, on_aft, on_fore = right[: self._middle], right[self._middle :], self._on_aft, self._on_fore
        if transposed:
            passed = self._joint.solve(np.concatenate([on_aft.columns.T @ aft, on_fore.columns.T @ fore]), True)
            aft, fore = aft - on_fore.mixes.T @ passed[self._rank :], fore - on_aft.mixes.T @ passed[: self._rank]
            return np.concatenate([self._aft.solve(aft, True), self._fore.solve(fore, True)])
        aft, fore = self._aft.solve(aft), self._fore.solve(fore)
        passed = self._joint.solve(np.concatenate([on_aft.mixes @ fore, on_fore.mixes @ aft]))
        aft, fore = aft - on_aft.columns @ passed[: self._rank], fore - on_fore.columns @ passed[self._rank :]
        return np.concatenate([aft, fore])


_Part = _Lu | _Joined


class Factors:
    """x: where each unknown lies along the ship. With `whole`, this is the LU factorisation of the dense matrix.

    section: about how many unknowns a cross-section has. scales: for each row, those that make its largest entry one.
    """

    def __init__(self, block: Block, x: Array, section: float, whole: bool = False) -> None:
        self._order, self.scales = np.argsort(x, kind="stable"), np.empty(len(x), np.float32)
        halvings = 0 if whole else max(math.ceil(math.log2(len(x) / LEAF)), 0)
        spans = np.array_split(self._order, 2**halvings)
        parts: list[_Part] = each_in_parallel(lambda span: self._leaf(block, span), spans)
        while len(parts) > 1:

            def coupled(n: int, spans: list[Array] = spans, parts: list[_Part] = parts) -> _Coupling:
                """Part n's rows, in the columns of the other of its pair."""
                columns, mixes = _coupling(block, self.scales, spans[n], spans[n ^ 1], _Cut(section, n % 2 == 0))
                return _Coupling(parts[n].solve(columns), mixes)

            couplings, pairs = each_in_parallel(coupled, range(len(parts))), range(0, len(parts), 2)
            parts = [_Joined(parts[n], parts[n + 1], couplings[n], couplings[n + 1]) for n in pairs]
            spans = [np.concatenate(spans[n : n + 2]) for n in pairs]
        self._whole = parts[0]

    def __len__(self) -> int:
        return len(self._order)

    def _leaf(self, block: Block, span: Array) -> _Lu:
        matrix = np.empty((len(span),) * 2, np.float32)
        for start in range(0, len(span), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            entries = block(span[rows], span)
            self.scales[span[rows]] = 1 / np.maximum(entries.max(1), -entries.min(1))
            np.multiply(entries, self.scales[span[rows], None], out=matrix[rows])
        return _Lu(matrix)

    def solve(self, right: Array, transposed: bool = False) -> Array:
        found, scaled = np.empty(len(right)), right if transposed else self.scales * right
        found[self._order] = self._whole.solve(scaled[self._order].astype(np.float32), transposed)
        return self.scales * found if transposed else found


def _sample(length: int, full: float, is_aft: bool, random: np.random.Generator) -> tuple[Array, Array]:
    """Places in one half: every one up to `full` from the cut, and ever fewer beyond. Also their weights."""
    steps = np.arange(2 * int(full)) + random.random(2 * int(full))
    apart = np.where(steps < full, steps, full**2 / (2 * full - steps))
    apart = np.unique(apart[apart < length].astype(int))
    return length - 1 - apart if is_aft else apart, np.maximum(apart / full, 1).astype(np.float32)


def _eliminated(matrix: Array) -> tuple[Array, Array]:
    """The packed LU factors of a tall matrix, and its rows in the order of the pivots."""
    factors, swaps, _ = sgetrf(matrix, overwrite_a=True)
    order = list(range(len(matrix)))
    for row, other in enumerate(swaps.tolist()):
        order[row], order[other] = order[other], order[row]
    return factors, np.array(order)


def _telling_rows(block: Block, scales: Array, rows: Array, columns: Array, cut: _Cut) -> Array:
    """Those on which Gaussian elimination pivots, in random mixes of a sample of the block."""
    random = np.random.default_rng(0)
    for attempt in count():
        section = cut.section * _GROWTH**attempt
        down, row_weights = _sample(len(rows), _SAMPLED * section, cut.is_ahead, random)
        across, column_weights = _sample(len(columns), _SAMPLED * section, not cut.is_ahead, random)
        width = min(int(_SOUGHT * section), len(down), len(across))
        mixes = column_weights[:, None] * random.standard_normal((len(across), width), np.float32)
        sketch = (row_weights * scales[rows[down]])[:, None] * (block(rows[down], columns[across]) @ mixes)
        factors, order = _eliminated(sketch)
        left = np.convolve(np.abs(factors.diagonal()), np.ones(_SPARE) / _SPARE, "valid")
        if not left[-1] > _DROPPED or width == min(len(rows), len(columns)):
            break
    rank = int((left <= _DROPPED).argmax()) + 1 if left[-1] <= _DROPPED else width
    return rows[down[order[:rank]]]


def _coupling(block: Block, scales: Array, rows: Array, columns: Array, cut: _Cut) -> _Coupling:
    """A few rows show which columns the others are mixes of."""
    telling = _telling_rows(block, scales, rows, columns, cut)
    (lower, order), rank = _eliminated(block(telling, columns).T), len(telling)
    mixes = np.empty((len(columns), rank), np.float32)
    mixes[order[:rank]] = np.eye(rank)
    mixes[order[rank:]] = strsm(1.0, lower[:rank], lower[rank:], side=1, lower=True, diag=True)
    return _Coupling(scales[rows, None] * block(rows, columns[order[:rank]]), mixes.T)
