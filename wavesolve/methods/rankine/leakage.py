"""What keeps the hull watertight between its collocation points.

All that a source puts out must pass through a closed hull round it. Judged at the panels' centroids alone, part of it
is missed wherever the hull curves or its panels are uneven: an error of first order, which changes with every new
panelling. The solid angles of the panels give the true flow, and each panel's effect on itself makes up the rest.
"""

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.panelling.panels import Layout
from wavesolve.kernels.panel_flow import add_leaks
from wavesolve.methods.rankine.tree import halved, in_blocks, panel_fields

_LARGEST = 0.25  # of a panel's strength, whose own effect is a half


def missed_outflow(level: Layout) -> Array:
    """For a unit strength on each panel, the velocity to add along its normal. level: with its waterline in z = 0."""
    panels = level.panels
    unit = float(np.ptp(panels.vertices[:, 0]))
    fields, areas = panel_fields(panels.vertices[panels.faces] / unit), panels.vector_areas / unit**2
    order = halved(fields[:3])[0]
    table, normals = in_blocks(fields, order), in_blocks(panels.normals.T.astype(np.float32), order)
    normals[-1, :, (len(panels) - 1) % normals.shape[2] + 1 :] = 0
    images = np.array([(y, 0, z, 0) for y in ((1, -1) if level.mirrored else (1,)) for z in (1, -1)], np.float32)
    found, true = np.empty(normals[:, 0].shape, np.float32), np.ones(len(panels))
    add_leaks(fields[:3].T.copy(), areas.astype(np.float32), table, normals, images, found, true)
    return np.clip(true - found.ravel()[np.argsort(order)] / np.linalg.norm(areas, axis=1), -_LARGEST, _LARGEST)
