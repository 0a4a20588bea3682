"""Where the corners of panels go: on the edges and creases of a surface, and in rows round its sections.

Everything here is in a lattice's frame, and a line is an array of segments (n, 2 ends, 3).
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from wavesolve.arrays import Array, expand
from wavesolve.geometry.mesh import topology
from wavesolve.geometry.mesh.triangles import Mesh

_CREASE = np.cos(np.radians(35))
_CORNER = np.cos(np.radians(35))
_TURN = 0.4  # radians of a section's curve that are worth one more panel
_DENSEST = 2.0  # panels to a unit of girth
_WATERLINE_GAIN, _WATERLINE_ZONE = 0.7, 2.0  # extra panels to a unit of girth, and how deep they reach
_GAP = 0.15  # between patches that belong together
_CANDIDATES = 12  # pieces of a line, among which the nearest is looked for


def pieces(segments: Array, longest: float) -> tuple[Array, Array]:
    """Segments cut into equal pieces no longer than `longest`, and the one that each came from."""
    step = segments[:, 1] - segments[:, 0]
    counts = np.maximum(np.ceil(np.linalg.norm(step, axis=1) / longest), 1).astype(int)
    parent, place = expand(counts)
    shares = (place[:, None] + np.arange(2)) / counts[parent, None]
    return segments[parent, :1] + shares[:, :, None] * step[parent, None], parent


def creases(surface: Mesh, unit: float) -> Array:
    """The sharp edges of a welded surface, in its own frame: stitched or not, but no free edges."""
    first, second, rim = topology.paired_edges(surface)
    edges, normals = surface.edges(), surface.normals
    sharp = np.einsum("ij,ij->i", normals[first // 3], normals[second // 3]) < _CREASE
    loose, parent = pieces(surface.vertices[edges[rim]], _GAP * unit)
    pairs = KDTree(loose.mean(1)).query_pairs(0.6 * _GAP * unit, output_type="ndarray")
    facing, run = normals[rim[parent] // 3][pairs], (loose[:, 1] - loose[:, 0])[pairs]
    run /= np.maximum(np.linalg.norm(run, axis=2, keepdims=True), 1e-300)
    across = (facing.prod(1).sum(1) < _CREASE) & (run.prod(1).sum(1) < -0.9)
    return np.concatenate([surface.vertices[edges[first[sharp]]], loose[np.unique(pairs[across])]])


def corners(lines: Array) -> Array:
    """Where lines meet at an angle, the sharpest first."""
    run = lines[:, 1] - lines[:, 0]
    length = np.linalg.norm(run, axis=1)
    ends, run = (
        lines[length > 1e-5].reshape(-1, 3),
        np.repeat((run / np.maximum(length, 1e-5)[:, None])[length > 1e-5], 2, 0),
    )
    pairs = KDTree(ends).query_pairs(1e-3, output_type="ndarray")
    straight = np.abs(run[pairs].prod(1).sum(1))
    return ends[pairs[np.argsort(straight, kind="stable")[: np.sum(straight < _CORNER)], 0]]


def on_stations(lines: Array) -> Array:
    """Where the first coordinate of lines is a whole number."""
    low, high = np.ceil(lines[:, :, 0].min(1)), np.floor(lines[:, :, 0].max(1))
    parent, place = expand(((high - low + 1) * (lines[:, 0, 0] != lines[:, 1, 0])).astype(int))
    start, run = lines[parent, 0], lines[parent, 1] - lines[parent, 0]
    return start + run * ((low[parent] + place - start[:, 0]) / run[:, 0])[:, None]


def nearest_on(line: Array, points: Array) -> Array:
    """The point of a line that is nearest to each of these."""
    run = line[:, 1] - line[:, 0]
    short = pieces(line, 2 * np.linalg.norm(run, axis=1).mean() + 1e-300)[0]
    near = short[KDTree(short.mean(1)).query(points, list(range(1, min(_CANDIDATES, len(short)) + 1)))[1]]
    run, apart = near[:, :, 1] - near[:, :, 0], points[:, None] - near[:, :, 0]
    along = np.clip((apart * run).sum(2) / np.maximum((run * run).sum(2), 1e-300), 0, 1)
    misses = along[:, :, None] * run - apart
    return points + misses[np.arange(len(points)), (misses**2).sum(2).argmin(1)]


def _distinct(points: Array) -> tuple[Array, Array]:
    """As np.unique(axis=0) with its inverse, and several times as fast."""
    order = np.lexsort(points.T[::-1])
    is_new, inverse = np.ones(len(points), bool), np.empty(len(points), int)
    is_new[1:] = np.diff(points[order], axis=0).any(1)
    inverse[order] = np.cumsum(is_new) - 1
    return points[order[is_new]], inverse


def in_order(points: Array) -> Array:
    """Points from the top down, in an order that does not depend on the one they came in."""
    return points[np.lexsort(points.round(4).T * [[1], [-1], [-1]])]


def round_sections(surface: Mesh, waterline: bool) -> Array:
    """Points along each station's section, closer where it curves and, if asked, near z = 0."""
    x = surface.coordinate(0)
    corner, face = np.nonzero((x == np.roll(x, -1, 0)) & (x == np.rint(x)) & (x > 0) & (x < x.max()))
    ends = surface.vertices[surface.faces[face[:, None], (corner[:, None] + np.arange(2)) % 3]]
    # Each edge is there for the faces on both sides of it. Those of one side are enough.
    ends = np.where((ends[:, 0] @ [0, 1e-3, 1] > ends[:, 1] @ [0, 1e-3, 1])[:, None, None], ends[:, ::-1], ends)
    ends = pieces(_distinct(ends.reshape(-1, 6).round(7))[0].reshape(-1, 2, 3), 0.5)[0]
    nodes, links = _distinct(ends.reshape(-1, 3).round(6))
    links = _distinct(links.reshape(-1, 2))[0]
    links = links[links[:, 0] != links[:, 1]]
    run = np.diff(nodes[links], axis=1)[:, 0]
    length = np.linalg.norm(run, axis=1)
    degree = np.bincount(links.ravel(), minlength=len(nodes))
    pull = np.zeros_like(nodes)
    np.add.at(pull, links, run[:, None] / length[:, None, None] * [[1], [-1]])
    turn = np.linalg.norm(pull, axis=1) * (degree == 2)
    turn *= turn < 2 * np.sqrt((1 - _CREASE) / 2)  # a crease has a seed of its own
    near = np.exp(-np.abs(nodes[links, 2].mean(1)) / _WATERLINE_ZONE)
    weight = np.minimum(
        length * (1 + waterline * _WATERLINE_GAIN * near) + turn[links].mean(1) / _TURN, _DENSEST * length
    )
    loose = np.flatnonzero(degree == 1)
    bridges = loose[KDTree(nodes[loose]).query_pairs(_GAP, output_type="ndarray")]
    graph = coo_array(
        (np.append(weight, np.full(len(bridges), 1e-6)), tuple(np.concatenate([links, bridges]).T)),
        shape=(len(nodes),) * 2,
    ).tocsr()
    curve = connected_components(graph, directed=False)[1]
    free = degree == 1
    free[bridges] = False
    order = np.lexsort((nodes[:, 2], free, curve))
    tops = order[np.diff(curve[order], append=-1) != 0]
    girth = dijkstra(graph, directed=False, indices=tops, min_only=True)
    whole = np.zeros(len(tops))
    np.maximum.at(whole, curve, girth)
    rank = (girth * (np.maximum(whole.round(), 1) / np.maximum(whole, 1e-9))[curve])[links]
    marked = on_stations(np.concatenate([rank[:, :, None], nodes[links]], axis=2))
    return in_order(marked[:, 1:])
