"""A frame in which the panels that are wanted are unit squares."""

from dataclasses import dataclass

import numpy as np

from wavesolve.arrays import Array, expand
from wavesolve.geometry.mesh.triangles import Mesh

_END_SIZE, _END_ZONE = 0.4, 0.2  # panels shorten to this share of their length, over this share of the hull's
_LONGEST, _SHORTEST = 4.0, 1.0  # a panel amidships, over its width


@dataclass(frozen=True)
class Lattice:
    """Station n is at x = stations[n]; y and z are in units of `width`."""

    stations: Array
    width: float

    @classmethod
    def over(cls, aft: float, fore: float, length: float, width: float) -> "Lattice":
        """For panels of about this length and width amidships, and of the same area but in fair proportion."""
        squeeze = np.sqrt(length / width / np.clip(length / width, _SHORTEST, _LONGEST))
        length, width = length / squeeze, width * squeeze
        share = np.linspace(0, 1, 401)
        inward = np.minimum(np.minimum(share, 1 - share) / _END_ZONE, 1)
        per_length = (fore - aft) / length / (_END_SIZE + (1 - _END_SIZE) * inward * (2 - inward))
        count = np.append(0, np.cumsum(per_length[1:] + per_length[:-1]) / 800)
        places = np.interp(np.linspace(0, count[-1], max(round(count[-1]), 4) + 1), count, share)
        places[1:-1] += 1.234567e-7  # off any round number, where a mesh might have faces
        return cls(aft + (fore - aft) * places, float(width))

    def to_unit(self, points: Array) -> Array:
        along = np.interp(points[..., :1], self.stations, np.arange(len(self.stations)))
        return np.concatenate([along, points[..., 1:] / self.width], axis=-1)

    def to_metres(self, points: Array) -> Array:
        along = np.interp(points[..., :1], np.arange(len(self.stations)), self.stations)
        return np.concatenate([along, points[..., 1:] * self.width], axis=-1)

    def sliced(self, surface: Mesh) -> Mesh:
        """The surface cut at every station, so that its faces stay flat in this frame. The pieces are not stitched."""
        planes, x = np.concatenate([[-np.inf], self.stations[1:-1], [np.inf]]), surface.coordinate(0)
        first, past = np.searchsorted(planes, x.min(0), "right") - 1, np.searchsorted(planes, x.max(0))
        crossing = past - first > 1
        order = np.argsort(x[:, crossing], axis=0, kind="stable")
        face, step = expand((past - first)[crossing])
        aft, middle, fore = surface.vertices[np.take_along_axis(surface.faces[crossing].T, order, 0)].take(face, axis=1)
        start, end = (np.clip(planes[first[crossing][face] + step + n], aft[:, 0], fore[:, 0]) for n in (0, 1))
        # A piece lies between the face's longest edge and its other two, and may hold the corner where those meet.
        long = [_at(x, aft, fore, aft) for x in (start, end)]
        short = [
            np.where((x < middle[:, 0])[:, None], _at(x, aft, middle, aft), _at(x, middle, fore, otherwise))
            for x, otherwise in ((start, middle), (end, fore))
        ]
        bend = np.where(
            (middle[:, 0] <= start)[:, None], short[0], np.where((middle[:, 0] > end)[:, None], short[1], middle)
        )
        pieces = []
        for a, b, c in ((long[0], short[0], bend), (long[0], bend, short[1]), (long[0], short[1], long[1])):
            solid = np.flatnonzero(_differ(a, b) & _differ(b, c) & _differ(c, a))
            pieces.append((np.stack([a, b, c], axis=1).take(solid, axis=0), face[solid]))
        corners, parent = (np.concatenate(each) for each in zip(*pieces, strict=True))
        is_turned = (order[1] - order[0]) % 3 == 2
        return Mesh.join([surface.select(~crossing), Mesh.from_corners(corners).flipped(is_turned[parent])])


def _differ(one: Array, other: Array) -> Array:
    return (one[:, 0] != other[:, 0]) | (one[:, 1] != other[:, 1]) | (one[:, 2] != other[:, 2])


def _at(x: Array, start: Array, end: Array, otherwise: Array) -> Array:
    """The point of each edge at its x; or `otherwise`, if the edge lies across the ship."""
    run = end[:, 0] - start[:, 0]
    share = ((x - start[:, 0]) / np.where(run > 0, run, 1))[:, None]
    points = np.where(run[:, None] > 0, start * (1 - share) + end * share, otherwise)
    points[:, 0] = x
    return points
