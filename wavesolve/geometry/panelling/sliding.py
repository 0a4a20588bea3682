"""Panels that follow a small change of their waterline, by sliding over the surface in place of being made anew."""

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import spsolve

from wavesolve.arrays import Array
from wavesolve.geometry.mesh.triangles import Mesh
from wavesolve.geometry.panelling.panels import Panels
from wavesolve.geometry.panelling.seeds import nearest_on

_BENT = 0.03  # the mean square of the angle between a corner's panels, at which it slides half as readily across them
_FADING = 0.02  # of a slide, from one corner to the next
_SHRUNK = 0.25  # the least that a panel may keep of its area, seen along its old normal
_STRAINED = 0.6  # the most that its vector area may change, over its size or the usual size
_ASTRAY = 0.3  # of a panel's usual side: the most that the slid waterline may miss the true one by


def slid(panels: Panels, carried: Array, before: Array, after: Array) -> Panels | None:
    """The same panels, on a surface that has moved through z = 0; or None if it has moved too far for that.

    carried: where the surface has taken each of their corners. before, after: its true waterline, as segments.
    """
    on_waterline, centred = panels.vertices[:, 2] == 0, panels.vertices[:, 1] == 0
    if not on_waterline.any() or not len(after):
        return None
    mesh = Mesh(carried, panels.triangles.faces[panels.triangles.areas > 0])
    mobility = _mobility(mesh, on_waterline)
    upward, slides = mobility[on_waterline, 2], np.zeros_like(carried)
    slides[on_waterline] = -carried[on_waterline, 2:] * upward / upward[:, 2:]
    # That follows the panels' own slopes, and the true waterline corrects it.
    old, new = panels.vertices[on_waterline], (carried + slides)[on_waterline]
    miss = (nearest_on(after, new) - new) - (nearest_on(before, old) - old)
    slides[~on_waterline] = np.einsum("vij,vj->vi", mobility, _spread(mesh, slides, on_waterline))[~on_waterline]
    slides[on_waterline] += miss
    corners = carried + slides
    corners[on_waterline, 2], corners[centred, 1] = 0, 0
    moved = Panels(corners, panels.faces)
    lost = _furthest(after, moved) - _furthest(before, panels)  # as when a bulb breaks the surface
    change = np.linalg.norm(moved.vector_areas - panels.vector_areas, axis=1)
    kept = (moved.vector_areas * panels.normals).sum(1) / np.maximum(panels.areas, moved.areas / 2)
    is_fair = kept.min() > _SHRUNK and (change < _STRAINED * np.maximum(panels.areas, panels.areas.mean())).all()
    is_sound = (corners[~on_waterline, 2] < 0).all() and (corners[:, 1].min() >= 0 or panels.vertices[:, 1].min() < 0)
    is_true = max(np.abs(miss).max(), lost) < _ASTRAY * np.sqrt(panels.areas.mean())
    return moved if is_sound and is_true and is_fair else None


def _furthest(waterline: Array, panels: Panels) -> float:
    """How far any point of the true waterline is from that of the panels."""
    return float(np.linalg.norm(nearest_on(panels.waterline()[1], waterline[:, 0]) - waterline[:, 0], axis=1).max())


def _mobility(mesh: Mesh, on_waterline: Array) -> Array:
    """(vertices, 3, 3): the part of a move that each can make, and stay on the surface, its creases and its edges."""
    count, normals = len(mesh.vertices), mesh.normals
    mean, bends = np.zeros((count, 3)), np.zeros((count, 3, 3))
    np.add.at(mean, mesh.faces, normals[:, None])
    np.add.at(bends, mesh.faces, (normals[:, :, None] * normals[:, None])[:, None])
    bends /= np.maximum(np.trace(bends, axis1=1, axis2=2), 1)[:, None, None]
    mean /= np.maximum(np.linalg.norm(mean, axis=1, keepdims=True), 1e-9)
    barred = mean[:, :, None] * mean[:, None]
    edges = mesh.open_edges()
    edges = edges[~on_waterline[edges].all(1)]
    run, along = np.diff(mesh.vertices[edges], axis=1), np.zeros((count, 3))
    np.add.at(along, edges, run / np.linalg.norm(run, axis=2, keepdims=True))
    rim = np.flatnonzero(along.any(1))
    along = along[rim] / np.linalg.norm(along[rim], axis=1, keepdims=True)
    barred[rim] = np.eye(3) - along[:, :, None] * along[:, None]
    return np.linalg.inv(np.eye(3) + bends / _BENT + 1e6 * barred)


def _spread(mesh: Mesh, slides: Array, given: Array) -> Array:
    """The given vertices' slides, fading smoothly through the others."""
    edges, count = mesh.edges(), len(slides)
    links = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(count, count)).tocsr()
    links = diags_array(~given, dtype=float) @ (links + links.T)
    return spsolve((diags_array((1 + _FADING) * links.sum(1) + given) - links).tocsc(), slides)
