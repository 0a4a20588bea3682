"""Panels for one side of a hull."""

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.mesh import topology
from wavesolve.geometry.mesh.triangles import Mesh
from wavesolve.geometry.panelling import seeds
from wavesolve.geometry.panelling.lattice import Lattice
from wavesolve.geometry.panelling.panels import Panels
from wavesolve.geometry.panelling.triangles import triangulate
from wavesolve.kernels.meshing import thin

_SKIRT, _GHOST = 3.0, 0.6  # how far each reaches past an edge
_ON_LINE = 0.02
_UP, _INBOARD, _AFT = np.array([[0, 0, 1.0], [0, -1.0, 0], [-1.0, 0, 0]])
_FLAT = np.cos(np.radians(16))  # between two triangles that may become one panel
_SQUARE = np.sin(np.radians(42))  # a panel's corners are this near to right angles


def panel_side(side: Mesh, transom: Mesh, lattice: Lattice, top: float, waterline: bool = True) -> Panels:
    """Panels on a surface that is open only at y = 0, at z = `top` and at the edge of `transom`."""
    side = side.welded()
    side = side.select(side.areas > 0)
    rim = side.vertices[side.open_edges()]
    near = 1e-4 * lattice.width
    edges = [
        (rim[(rim[:, :, 2] > top - near).all(1)], _UP),
        (rim[(rim[:, :, 1] < 1e-3 * side.extent[1]).all(1)], _INBOARD),
    ]
    if len(transom):
        transom = transom.welded()
        edge = transom.vertices[transom.open_edges()[:, ::-1]]
        edges.append((edge[(edge[:, :, 2] < top - near).any(1) & (edge[:, :, 1] > near).any(1)], _AFT))

    def in_frame(line: Array) -> Array:
        return lattice.to_unit(seeds.pieces(line, np.diff(lattice.stations).min() / 4)[0])

    edges = [(in_frame(line), away) for line, away in edges if len(line)]
    sliced = lattice.sliced(side)
    surface = Mesh(lattice.to_unit(sliced.vertices), sliced.faces)
    borders = np.concatenate([line for line, _ in edges])
    points, on_border = _seeds(surface, borders, in_frame(seeds.creases(side, lattice.width)), waterline)
    skirt, ghosts, owners = [], [], []
    for line, away in edges:
        a, b = line[:, 0], line[:, 1]
        skirt += [np.stack([b, a, a + _SKIRT * away], 1), np.stack([b, a + _SKIRT * away, b + _SKIRT * away], 1)]
        owners.append(np.flatnonzero(_on_line(points[:on_border], line)))
        ghosts.append(points[owners[-1]] + _GHOST * away)
    mesh, swell = triangulate(surface, np.concatenate(skirt), points, np.concatenate(ghosts), np.concatenate(owners))
    _, y, z = lattice.to_metres(mesh.vertices).T
    swell[:, 0] = 0  # the stations stay plane
    metres = lattice.to_metres(mesh.vertices + swell)
    metres[:, 2] = np.where(z > top - near, top, np.minimum(metres[:, 2], (z + top) / 2))
    metres[:, 1] = np.where(y < 1e-4 * side.extent[1], 0, np.maximum(metres[:, 1], y / 2))
    real = Mesh(metres, mesh.faces)
    solid = (real.coordinate(1).max(0) > 0) & (real.coordinate(2).min(0) < top) & (mesh.areas > 1e-4)
    real = real.select(solid)
    return Panels(real.vertices, _paired(real, mesh.select(solid).vertices))


def _on_line(points: Array, line: Array) -> Array:
    return np.linalg.norm(seeds.nearest_on(line, points) - points, axis=1) < _ON_LINE


def _seeds(surface: Mesh, borders: Array, creases: Array, waterline: bool) -> tuple[Array, int]:
    """The points, and how many of them, at the start, are on the borders. Each kind gives way to those before."""

    def along(line: Array) -> Array:
        return seeds.in_order(seeds.pieces(line, 0.05)[0].reshape(-1, 3))

    kinds = [
        (seeds.corners(borders), 0.15),
        (seeds.in_order(seeds.on_stations(borders)), 0.2),
        (along(borders), 0.72),
        (seeds.corners(creases), 0.45),
        (seeds.in_order(seeds.on_stations(creases)), 0.35),
        (along(creases), 0.72),
        (seeds.round_sections(surface, waterline), 0.38),
    ]
    points = np.concatenate([kind for kind, _ in kinds])
    keep = thin(points, np.concatenate([np.full(len(kind), clearance) for kind, clearance in kinds]))
    return points[keep], int(keep[: sum(len(kind) for kind, _ in kinds[:3])].sum())


def _paired(mesh: Mesh, unit: Array) -> Array:
    """Faces (n, 4): triangles joined into quadrilaterals, the squarest first. The rest repeat a corner."""
    first, second, _ = topology.paired_edges(mesh)
    one, other, faces = first // 3, second // 3, mesh.faces
    quads = np.stack(
        [
            faces[one, first % 3],
            faces[other, (second + 2) % 3],
            faces[one, (first + 1) % 3],
            faces[one, (first + 2) % 3],
        ],
        1,
    )
    sides = np.roll(unit[quads], -1, 1) - unit[quads]
    sides /= np.linalg.norm(sides, axis=2, keepdims=True) + 1e-300
    skew = np.abs((sides * np.roll(sides, 1, 1)).sum(2)).max(1)
    fit = np.flatnonzero((skew < _SQUARE) & ((mesh.normals[one] * mesh.normals[other]).sum(1) > _FLAT))
    free, chosen = np.ones(len(mesh), bool), []
    for pair in fit[np.argsort(skew[fit], kind="stable")]:
        if free[one[pair]] and free[other[pair]]:
            free[one[pair]] = free[other[pair]] = False
            chosen.append(pair)
    return np.concatenate([quads[chosen], faces[free][:, [0, 1, 2, 2]]])
