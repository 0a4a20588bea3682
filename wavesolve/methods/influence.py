"""What panels of sources do at given points."""

import math
from collections.abc import Sequence

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.panelling.panels import Panels
from wavesolve.kernels import rankine
from wavesolve.kernels.threads import in_parallel

_NEAR = 1.8  # diameters from a panel's centroid, inside which its integral is taken exactly
_GRAIN = 32
Reflection = tuple[float, float, float]  # a coordinate goes to itself times [0] plus [1]; [2] is the image's sign
ITSELF: Reflection = (1.0, 0.0, 1.0)


def wall(at: float, sign: float = 1.0) -> Reflection:
    return -1.0, 2 * at, sign


class Sources:
    """Panels with their images: every one of `across` (in y) with every one of `down` (in z)."""

    def __init__(self, parts: Sequence[Panels], across: Sequence[Reflection], down: Sequence[Reflection]) -> None:
        corners, normals, centroids, areas = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("corners", "normals", "centroids", "areas")
        )
        points, weights = (np.concatenate([part.quadrature[n] for part in parts]) for n in (0, 1))
        # Single precision has room for the fifth power of a distance only if that is near one.
        self.unit = unit = float(np.ptp(corners[:, :, 0]))
        apart = (points - centroids[:, None]) / unit
        second = np.einsum("pg,pgi,pgj->ijp", weights / unit**2, apart, apart)
        second = 3 * second - np.eye(3)[:, :, None] * np.trace(second)
        moments = np.vstack([areas / unit**2, second[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]]) / (4 * math.pi)
        reach = (2 * _NEAR / unit) ** 2 * ((corners - centroids[:, None]) ** 2).sum(2).max(1)
        self.normals = np.ascontiguousarray(normals.T, np.float32)
        self.far = np.ascontiguousarray(np.vstack([centroids.T / unit, moments, reach]), np.float32)
        self.near = np.ascontiguousarray(np.hstack([corners.reshape(-1, 12) / unit, normals]))
        self.images = np.array(
            [
                (sy, y / unit, sz, z / unit, a * b * unit, a * b, a * b * sy, a * b * sz)
                for sy, y, a in across
                for sz, z, b in down
            ]
        )

    def __len__(self) -> int:
        return len(self.near)

    def fill(self, points: Array, mixes: Array, out: Array, first: int = 0) -> None:
        """out[m, first + i, j] = mixes[i, m] . (potential, u, v, w) of unit source strength on panel j."""
        points, mixes = np.ascontiguousarray(points / self.unit), np.ascontiguousarray(mixes, float)
        in_parallel(
            lambda a, b: rankine.fill(points[a:b], mixes[a:b], self.far, self.near, self.images, out, first + a),
            len(points),
            _GRAIN,
        )

    def dipoles(self, points: Array) -> Array:
        """The potential of a unit strength of normal dipoles on each panel, (points, panels), in single precision."""
        points, images = np.ascontiguousarray(points / self.unit), self.images.copy()
        images[:, 6:] = images[:, 5:6]
        out = np.empty((len(points), len(self)), np.float32)
        in_parallel(
            lambda a, b: rankine.fill_dipoles(points[a:b], self.normals, self.far, self.near, images, out[a:b]),
            len(points),
            _GRAIN,
        )
        return out

    def field(self, points: Array, strength: Array) -> Array:
        """Potential and velocity, (points, 4)."""
        points, strength = np.ascontiguousarray(points / self.unit), np.array(strength, float)
        out = np.empty((len(points), 4))
        in_parallel(
            lambda a, b: rankine.apply(points[a:b], strength, self.far, self.near, self.images, out[a:b]),
            len(points),
            _GRAIN,
        )
        return out
