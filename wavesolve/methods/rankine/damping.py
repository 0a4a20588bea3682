"""What stands for breaking, and for waves too short for the grid.

Each kind is a flow through the surface or a pressure on it, so the momentum that it takes is known, and is counted
as resistance. Each vanishes as the panels shrink, unless the waves really break.
"""

from typing import Any

import numpy as np
from scipy.sparse import diags_array, eye_array, vstack
from scipy.sparse.linalg import factorized

from wavesolve.arrays import Array
from wavesolve.methods.rankine.grid import Grid
from wavesolve.methods.rankine.slopes import difference

_ONSET, _RAMP = 0.1, 0.15  # slopes: where the diffusion starts, and the excess that it is measured in
_ACROSS, _ALONG = 0.5, 0.25  # the diffusion each way, over U times the panel's size, for each unit of that excess
_SPREAD = 2  # times that it is averaged with its neighbours'
_RIPPLE = 2e-3  # the pressure over rho U^2, for a unit fourth difference of the source strength


class Damping:
    """strength: a factor on all of it. softness: the points' heights are smoothed over its root, in strips."""

    def __init__(self, grid: Grid, strength: float, softness: float) -> None:
        self._grid, count = grid, len(grid)
        own, (before, after) = np.arange(count), grid.neighbours
        starboard = own[after != own]
        ahead = np.concatenate([index[:-1] for index in grid.indices], axis=None)
        astern = np.concatenate([index[1:] for index in grid.indices], axis=None)
        across = difference(starboard, after[starboard], count)
        self._jumps = vstack([across, difference(ahead, astern, count)]).tocsr()  # over each face between two panels
        self._conductance = strength * np.append(_ACROSS * grid.lengths[starboard], _ALONG * grid.widths[ahead])
        self._to_faces = abs(self._jumps) / 2
        touching = self._to_faces.T @ self._to_faces
        self._spread = diags_array(1 / touching.sum(1)) @ touching
        self._bends = (difference(own, after, count) - difference(before, own, count))[(before != own) & (after != own)]
        self.soften = factorized((eye_array(count) + softness * across.T @ across).tocsc())
        # A zigzag in the source strength hardly raises the surface, so nothing that acts on the elevation can stop it.
        self.ripple_pressure = (-strength * _RIPPLE * self._bends.T @ self._bends).tocsr()

    def _diffusion(self, normals: Array, tangent: bool) -> Array:
        """Over each face. tangent: give the rate at which its flow grows with the elevation instead."""
        slope = np.hypot(normals[:, 0], normals[:, 1])
        excess = np.maximum(slope - _ONSET, 0) / _RAMP
        weight = excess**2 / (1 + excess)
        if tangent:
            weight += slope / _RAMP * (1 - 1 / (1 + excess) ** 2)
        for _ in range(_SPREAD):
            weight = self._spread @ weight
        return self._conductance * (self._to_faces @ weight)

    def breaking_flow(self, normals: Array, elevation: Array) -> Array:
        """Up through the surface: a diffusion of the elevation where it is steep. normals: as Slopes gives them."""
        return (self._diffusion(normals, tangent=False) * (self._jumps @ elevation)) @ self._jumps / self._grid.areas

    def breaking(self, normals: Array) -> Any:
        """The sparse matrix of the rate at which that grows with the elevation."""
        diffusion = diags_array(self._diffusion(normals, tangent=True))
        return diags_array(1 / self._grid.areas) @ self._jumps.T @ diffusion @ self._jumps

    def upwinding(self, velocity: Array) -> Any:
        """Likewise a fourth difference, which makes the central one upwind where water crosses the strips."""
        grid = self._grid
        drift = [np.gradient(grid.points[index, 1], grid.middles[-len(index) :], axis=0) for index in grid.indices]
        crossing = np.abs(velocity[:, 1] - velocity[:, 0] * np.concatenate(drift, axis=None))
        return diags_array(crossing / (12 * grid.widths)) @ self._bends.T @ self._bends
