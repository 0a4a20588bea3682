"""The viscous wake, as suction through the water surface behind the hull.

A boundary layer displaces the most water where it leaves the stern. Astern it speeds up and thins, which the outer flow
feels as sinks. Without them the layer would only shift the stern's waves, and not weaken them. A sink at depth d makes
the transverse waves of one at the surface that is weaker by exp(-k0 d), and is spread over a width of about d.
"""

import numpy as np

from wavesolve.arrays import Array
from wavesolve.methods.rankine.grid import Grid
from wavesolve.methods.viscous.layer import Layer

_RECOVERY = 0.15  # of the hull's length: the distance in which all but 1/e of that thinning is done
_NARROWEST = 0.02  # of that length: about the layer's own thickness
_REACH = 4.5  # widths to either side, beyond which a sink is not felt
_SLIGHT = 1e-4  # of the strongest sink


def wake_suction(layer: Layer, grid: Grid, k0: float, length: float) -> Array:
    """The flow up through the surface at each of the grid's points, over the ship's speed."""
    sinks = layer.wake_sinks
    own = np.abs(sinks) > _SLIGHT * np.abs(sinks).max()
    x, y, z = layer.layout.panels.centroids[own].T
    depth = np.maximum(-z, 0)
    width = np.hypot(depth, _NARROWEST * length)
    (along, across), suction = grid.points.T, np.zeros(len(grid))
    reached = (along < x.max(initial=-np.inf)) & (np.abs(across) < (np.abs(y) + _REACH * width).max(initial=0))
    along, across = along[reached, None], across[reached, None]
    astern = np.maximum(x - along, 0) / (_RECOVERY * length / 2)
    spread = astern * np.exp(-astern - ((across - y) / width) ** 2 / 2)
    suction[reached] = spread @ (sinks[own] * np.exp(-k0 * depth) / np.maximum(grid.areas[reached] @ spread, 1e-300))
    return suction
