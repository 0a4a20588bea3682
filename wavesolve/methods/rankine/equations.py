"""Linear equations for the source strengths, solved without ever forming their matrix.

A product with the matrix is one sum of the panels' flow, by the tree. The factors of factors.py turn what is left of
the right side into the next direction to search, as in the generalised conjugate residual method (Eisenstat, Elman
and Schultz 1983). They may be those of an earlier pass, and are made anew when they no longer serve.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from wavesolve.arrays import Array, expand
from wavesolve.methods.memory import check_memory
from wavesolve.methods.rankine.factors import Factors
from wavesolve.methods.rankine.sources import SourcePanels

_STALE, _STALLED = 8, 40  # products, after which an earlier pass's factors are given up; and the equations' own
_DENSE_MATRICES = 0.6  # of double precision: one in single, and work arrays


class Found(NamedTuple):
    """Source strengths, and the velocity (n, 3) that they add at the collocation points."""

    strengths: Array
    velocity: Array

    def plus(self, other: "Found") -> "Found":
        return Found(self.strengths + other.strengths, self.velocity + other.velocity)


class Equations:
    """Their left side is weights @ (the velocity at the collocation points, flattened) + local @ strengths.

    Both are sparse. If they have fewer rows than there are panels, the later panels have no strength.
    factors: those of like equations, if there are any.
    """

    def __init__(self, sources: SourcePanels, weights: Any, local: Any, factors: Factors | None = None) -> None:
        self._sources, self._weights, self._local = sources, weights.tocsr(), local.tocsr()
        self._are_own = factors is None or len(factors) != len(self)
        self.factors = self._factorised() if factors is None or self._are_own else factors

    def __len__(self) -> int:
        return int(self._weights.shape[0])

    def _factorised(self, whole: bool = False) -> Factors:
        return Factors(self.block, self._sources.x[: len(self)], whole)

    def block(self, rows: Array, columns: Array) -> Array:
        """Those entries of the matrix."""
        entries, places = self._sources.block(self._weights[rows], columns), np.full(len(self), -1)
        places[columns] = np.arange(len(columns))
        row, step = expand(np.diff(self._local.indptr)[rows])
        local = self._local.indptr[rows][row] + step
        column = places[self._local.indices[local]]
        entries[row[column >= 0], column[column >= 0]] += self._local.data[local[column >= 0]]
        return entries

    def _product(self, strengths: Array) -> tuple[Array, Array]:
        velocity = self._sources.at_points(np.pad(strengths, (0, len(self._sources) - len(self))))
        return self._weights @ velocity.ravel() + self._local @ strengths, velocity

    def _transposed_product(self, values: Array) -> Array:
        row = csr_array((values @ self._weights)[None])
        return self._sources.block(row, np.arange(len(self)))[0] + values @ self._local

    def solve(self, right: Array, tolerance: float) -> Found:
        """tolerance: of what is left of the right side, with each row scaled to its largest entry."""

        def attempt(most: int) -> Found | None:
            def product(strengths: Array) -> tuple[Array, Array]:
                left, velocity = self._product(strengths)
                return scales * left, np.append(strengths, velocity)

            scales = self.factors.scales
            found = _search(product, lambda left: self.factors.solve(left / scales), scales * right, tolerance, most)
            return None if found is None else Found(found[: len(self)], found[len(self) :].reshape(-1, 3))

        return next(filter(None, map(attempt, self._tries())))

    def solve_transposed(self, right: Array, tolerance: float) -> Array:
        for most in self._tries():
            found = _search(
                lambda values: (self._transposed_product(values), values),
                lambda left: self.factors.solve(left, transposed=True),
                right,
                tolerance,
                most,
            )
            if found is not None:
                break
        assert found is not None
        return found

    def _tries(self) -> Iterator[int]:
        """Makes ever better factors, and gives the most products that each deserves."""
        if not self._are_own:
            yield _STALE
            self.factors, self._are_own = self._factorised(), True
        yield _STALLED
        check_memory(len(self), 8 * _DENSE_MATRICES * len(self) ** 2)
        self.factors = self._factorised(whole=True)
        yield _STALLED
        raise np.linalg.LinAlgError("its panels' equations have no solution")


def _search(
    product: Callable[[Array], tuple[Array, Array]],
    inverse: Callable[[Array], Array],
    right: Array,
    tolerance: float,
    most: int,
) -> Array | None:
    """None if it stalls. product: gives the left side, and whatever else is linear in the unknowns and is wanted."""
    searched: list[tuple[Array, Array]] = []
    left, found = right, np.zeros(1)
    for _ in range(most):
        effect, wanted = product(inverse(left))
        for earlier, its_wanted in searched:
            share = effect @ earlier
            effect, wanted = effect - share * earlier, wanted - share * its_wanted
        size = max(float(np.linalg.norm(effect)), 1e-300)
        if not np.isfinite(size):
            raise np.linalg.LinAlgError("its waves grow without bound")
        searched.append((effect / size, wanted / size))
        share = left @ effect / size / size
        left, found = left - share * effect, found + share * wanted
        if np.linalg.norm(left) <= tolerance * np.linalg.norm(right):
            return found
    return None
