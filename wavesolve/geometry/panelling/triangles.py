"""Joins points on a surface into triangles, whatever the state of the surface's own mesh.

A face of the points' Delaunay tetrahedra is kept if the line between the centres of its two
tetrahedra passes out through the surface. Where a triangle is too large, the place where that
line passes becomes a new point (Boissonnat and Oudot 2005). Lengths are in a lattice's frame.
"""

import numpy as np
from scipy.spatial import Delaunay

from wavesolve.arrays import Array
from wavesolve.geometry.mesh import topology
from wavesolve.geometry.mesh.triangles import Mesh
from wavesolve.kernels import meshing

_LEAF, _BOX = 4, 8  # triangles in a leaf of the tree; corners of a box
_LARGEST, _SMALLEST = 1.0, 0.33  # a triangle's circumradius; half a unit square's is 0.71
_SAG = 0.08  # of a triangle, from the surface
_ROUNDS = 8
_LARGEST_HOLE = 8  # edges
_JITTER = 2e-4  # the corners of a rectangle have no single triangulation


def _least_of(rows: Array, count: int) -> Array:
    """Of each `count` rows in turn."""
    least = rows[::count].copy()
    for later in (rows[n::count] for n in range(1, count)):
        np.minimum(least[: len(later)], later, out=least[: len(later)])
    return least


class _Surface:
    """Triangles in a tree of boxes."""

    def __init__(self, corners: Array) -> None:
        middle = corners[:, 0] + corners[:, 1] + corners[:, 2]
        cells = ((middle - middle.min(0)) * (1023 / np.ptp(middle, axis=0).max())).astype(np.int64)
        for shift, mask in ((16, 0xFF0000FF), (8, 0x0300F00F), (4, 0x030C30C3), (2, 0x09249249)):  # Morton order
            cells = (cells | cells << shift) & mask
        self.corners = corners.take(np.argsort(cells[:, 0] + 2 * cells[:, 1] + 4 * cells[:, 2]), axis=0)
        points, used = self.corners.transpose(1, 0, 2).copy(), -(-len(corners) // _LEAF)
        leaves = 1 << used.bit_length()
        boxes = np.full((2 * leaves, 6), 1e30)  # the highs are negated while the tree is built
        boxes[leaves : leaves + used] = _least_of(np.hstack([points.min(0), -points.max(0)]), _LEAF) - 1e-9
        while leaves := leaves // 2:
            boxes[leaves : 2 * leaves] = _least_of(boxes[2 * leaves : 4 * leaves], 2)
        self.boxes = boxes * np.repeat([1, -1], 3)

    def crossings(self, starts: Array, ends: Array) -> tuple[Array, Array]:
        """Each segment's exits less its entries, and its first meeting with the surface (NaN if none)."""
        net, first = np.empty(len(starts), np.int64), np.empty(len(starts))
        meshing.cross(starts, ends, self.corners, self.boxes, _LEAF, net, first)
        return net, starts + np.where(first < 0, np.nan, first)[:, None] * (ends - starts)


class _Tetrahedra:
    """Delaunay's, of the corners of a large box and then of points that are added as they come."""

    def __init__(self, points: Array) -> None:
        self._random, self._known = np.random.default_rng(0), len(points)
        box = np.array(np.meshgrid(*[[-1.0, 1.0]] * 3)).reshape(3, _BOX).T * self._random.uniform(1, 1.3, (_BOX, 3))
        box = points.mean(0) + 2 * np.ptp(points, axis=0).max() * box
        self._solid = Delaunay(np.concatenate([box, self._shaken(points)]), incremental=True, qhull_options="Q12")

    def _shaken(self, points: Array) -> Array:
        return points + _JITTER * self._random.uniform(-1, 1, points.shape)

    def of(self, points: Array) -> Delaunay:
        """Of these points, which start with the earlier ones."""
        if len(points) > self._known:
            self._solid.add_points(self._shaken(points[self._known :]))
            self._known = len(points)
        return self._solid


def _faces(solid: Delaunay, surface: _Surface) -> tuple[Array, Array, Array]:
    """Delaunay faces whose dual meets the surface, facing out; whether it stays out; and where it meets."""
    shaken = solid.points
    origin = shaken[solid.simplices[:, 0]]
    a, b, c = (shaken[solid.simplices[:, n]] - origin for n in (1, 2, 3))
    terms = [(np.cross(q, r), (p * p).sum(1, keepdims=True)) for p, q, r in ((a, b, c), (b, c, a), (c, a, b))]
    volume = (a * terms[0][0]).sum(1, keepdims=True)
    centres = origin + sum(cross * square for cross, square in terms) / np.where(volume == 0, 1e-12, 2 * volume)
    cell, apex = np.nonzero(solid.neighbors > np.arange(len(centres))[:, None])
    faces = solid.simplices[cell[:, None], np.array([[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]])[apex]]
    own = faces.min(1) >= _BOX
    cell, apex, faces = cell[own], apex[own], faces[own] - _BOX
    net, meeting = surface.crossings(centres[cell], centres[solid.neighbors[cell, apex]])
    faces = np.where((net * volume[cell, 0] < 0)[:, None], faces[:, ::-1], faces)
    met = ~np.isnan(meeting[:, 0])
    return faces[met], net[met] != 0, meeting[met]


def _patched(mesh: Mesh, ghostly: Array) -> Array:
    """The faces, and fans across the small holes that are left where a line slips through a crack."""
    edges = mesh.open_edges()
    loop = topology.components(len(mesh.vertices), *edges.T)[edges[:, 0]]
    fans = [mesh.faces]
    for label in np.flatnonzero(np.bincount(loop) <= _LARGEST_HOLE):
        rim = edges[loop == label]
        if len(rim) and not np.isin(rim, ghostly).any():
            fans.append(np.column_stack([rim[:, ::-1], np.full(len(rim), rim[0, 0])]))
    return np.concatenate(fans)


def _swell(mesh: Mesh, sag: Array) -> Array:
    """A move for each vertex that gives back the volume which flat faces cut off a curved surface."""
    gap = 2 / 3 * np.clip(sag, -_SAG, _SAG)  # the mean height of a parabolic cap
    moves = [
        np.bincount(mesh.faces.ravel(), np.repeat(values, 3), len(mesh.vertices))
        for values in (mesh.areas, *(gap * mesh.vector_areas.T))
    ]
    return np.stack(moves[1:], axis=1) / np.maximum(moves[0], 1e-300)[:, None]


def triangulate(surface: Mesh, skirt: Array, points: Array, ghosts: Array, owners: Array) -> tuple[Mesh, Array]:
    """Triangles on the surface, through `points` and any more that are needed; and their `_swell`.

    skirt: triangles that carry the surface on past its edges. ghosts: a point on the skirt for each
    of the points `owners`, onto which it is drawn back in the end; so the edges leave no gaps.
    """
    target = _Surface(np.concatenate([surface.corners, skirt]))
    points = np.concatenate([points, ghosts])
    ghostly = np.arange(len(points) - len(ghosts), len(points))
    tetrahedra = _Tetrahedra(points)
    for remaining in range(_ROUNDS, -1, -1):
        faces, through, meeting = _faces(tetrahedra.of(points), target)
        apart = meeting - points[faces[:, 0]]
        radius, sag = np.linalg.norm(apart, axis=1), (apart * Mesh(points, faces).normals).sum(1)
        poor = (radius > _LARGEST) | ((radius > _SMALLEST) & ((np.abs(sag) > _SAG) | ~through))
        solid = ~np.isin(faces, ghostly).any(1)
        poor &= solid
        if not remaining or not poor.any():
            break
        order = np.argsort(-radius[poor].round(2), kind="stable")
        added = meeting[poor][order]
        points = np.concatenate([points, added[meshing.thin(added, np.minimum(radius[poor][order], 0.9))]])
    swell = _swell(Mesh(points, faces[through & solid]), sag[through & solid])
    drawn_back = np.arange(len(points))
    drawn_back[ghostly] = owners
    faces = drawn_back[_patched(Mesh(points, faces[through]), ghostly)]
    faces = faces[(faces != np.roll(faces, 1, 1)).all(1)]
    # Drawing back can fold two faces onto each other, and then neither counts.
    _, twin = np.unique(np.sort(faces, axis=1), axis=0, return_inverse=True)
    faces = faces[np.bincount(twin)[twin] == 1]
    return Mesh(points, faces).select(slice(None)), swell[np.unique(faces)]
