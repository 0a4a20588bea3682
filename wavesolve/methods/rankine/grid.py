"""The water surface in strips, which run aft between the hulls' waterlines, and from their sterns."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from wavesolve.arrays import Array

# Of a panel's length. Raised panels give a smooth flow, and the shift keeps waves from running ahead (Raven 1996).
_RAISED, _MOVED_AFT = 0.8, 0.25
_SLIMMEST = 1.7  # a longer panel than this many widths is raised less: it could not be told from its neighbours
_CLIFF = 2  # rows behind a stern, in which its strips and those beside them are not one surface


class Patch(NamedTuple):
    """y (lines, strips + 1) of the strips' edges, from line `first` aft. A patch with first > 0 is behind a stern."""

    first: int
    y: Array


@dataclass(frozen=True, eq=False)
class Grid:
    """x: falling, of the lines across the strips. Values on it are flat arrays, patch by patch and row by row.

    mirrored: it covers the port side alone. walls: its outer edges are those of a channel.
    """

    x: Array
    patches: tuple[Patch, ...]
    mirrored: bool
    walls: bool

    @cached_property
    def middles(self) -> Array:
        """x of each row's points."""
        return (self.x[1:] + self.x[:-1]) / 2

    @cached_property
    def indices(self) -> list[Array]:
        """For each patch, its points' places in a flat array, (rows, strips)."""
        shapes = [np.subtract(patch.y.shape, 1) for patch in self.patches]
        starts = np.cumsum([0, *(shape.prod() for shape in shapes)])
        return [start + np.arange(shape.prod()).reshape(shape) for start, shape in zip(starts, shapes, strict=False)]

    @cached_property
    def row(self) -> Array:
        return np.concatenate(
            [p.first + np.indices(i.shape)[0].ravel() for p, i in zip(self.patches, self.indices, strict=True)]
        )

    @cached_property
    def points(self) -> Array:
        """The collocation points in plan, (n, 2)."""
        y = [(p.y[1:, 1:] + p.y[1:, :-1] + p.y[:-1, 1:] + p.y[:-1, :-1]).ravel() / 4 for p in self.patches]
        return np.column_stack([self.middles[self.row], np.concatenate(y)])

    @cached_property
    def rise(self) -> Array:
        """How far each source panel is above its collocation point."""
        return _RAISED * np.minimum(self.lengths, _SLIMMEST * self.widths)

    @cached_property
    def lengths(self) -> Array:
        return -np.diff(self.x)[self.row]

    @property
    def areas(self) -> Array:
        return self.lengths * self.widths

    @cached_property
    def widths(self) -> Array:
        return np.concatenate([np.diff(p.y[1:] + p.y[:-1]).ravel() / 2 for p in self.patches])

    def __len__(self) -> int:
        return len(self.row)

    def corners(self, height: Array) -> Array:
        """(n, 4, 3), of the source panels over collocation points at these heights."""
        parts, step, tops = [], np.gradient(self.x), []
        for index in self.indices:
            top = np.pad((height + self.rise)[index], 1, mode="edge")
            tops.append((top[1:, 1:] + top[1:, :-1] + top[:-1, 1:] + top[:-1, :-1]) / 4)
        for n, (patch, z) in enumerate(zip(self.patches, tops, strict=True)):
            # The hollow behind a transom has the higher water right beside it, and its panels must clear that too.
            for own, beside in ((-1, n + 1), (0, n - 1)) if patch.first else ():
                if beside >= 0:
                    z[:, own] = np.maximum(z[:, own], tops[beside][patch.first :, -1 - own])
            x, y = (
                (self.x + _MOVED_AFT * step)[patch.first :, None],
                patch.y + _MOVED_AFT * np.gradient(patch.y, axis=0),
            )
            nodes = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
            parts.append(
                np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], 2).reshape(-1, 4, 3)
            )
        return np.concatenate(parts)

    def across(self, values: Array, row: int) -> tuple[Array, Array]:
        """y and the values along one row."""
        return self.points[self.row == row, 1], values[self.row == row]

    @cached_property
    def _end_to_end(self) -> dict[bool, tuple[Array, Array, Array]]:
        """With the patches behind sterns and without: the points row by row, their places, and the rows' ends in y."""
        y, found = self.points[:, 1], {}
        behind = np.repeat([patch.first > 0 for patch in self.patches], [index.size for index in self.indices])
        for sterns in (True, False):
            own = np.flatnonzero(sterns | ~behind)
            own = own[np.argsort(self.row[own], kind="stable")]
            starts = np.flatnonzero(np.diff(self.row[own], prepend=-1, append=len(self.x)))
            ends = y[own[[starts[:-1], starts[1:] - 1]]]
            found[sterns] = own, y[own] + 2 * np.ptp(y) * self.row[own], ends
        return found

    def interpolate(self, values: Array, x: Array, y: Array, sterns: bool = True) -> Array:
        """Linearly, and level beyond the edges."""
        place = np.interp(-x, -self.middles, np.arange(len(self.middles)))
        row, y = np.minimum(place.astype(int), len(self.middles) - 2), np.abs(y) if self.mirrored else y
        (own, places, (low, high)), stride = self._end_to_end[sterns], 2 * np.ptp(self.points[:, 1])
        ahead, astern = (
            np.interp(np.clip(y, low[n], high[n]) + stride * n, places, values[own]) for n in (row, row + 1)
        )
        return ahead + (place - row) * (astern - ahead)

    @cached_property
    def neighbours(self) -> tuple[Array, Array]:
        """The point to starboard of each and that to port; itself where there is a hull or an edge."""
        before, after = np.arange(len(self)), np.arange(len(self))
        for index in self.indices:
            before[index[:, 1:]], after[index[:, :-1]] = index[:, :-1], index[:, 1:]
        for (a, left), (b, right) in combinations(zip(self.patches, self.indices, strict=True), 2):
            rows = np.arange(max(a.first, b.first) + _CLIFF * bool(a.first or b.first), len(self.middles))
            meet = [a.y[rows + n - a.first, -1] == b.y[rows + n - b.first, 0] for n in (0, 1)]
            rows = rows[meet[0] & meet[1]]
            one, other = left[rows - a.first, -1], right[rows - b.first, 0]
            after[one], before[other] = other, one
        return before, after
