"""Laying the grid round the hulls: each takes up a lane, and strips fill the water between the lanes."""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.body import Placed
from wavesolve.geometry.panelling.seeds import pieces
from wavesolve.methods.rankine.extent import Extent, lines_along, shares_across
from wavesolve.methods.rankine.grid import Grid, Patch
from wavesolve.methods.rankine.wetted import Wetted

_OPENING = 1.0  # the steepest that strips part at a bow
# And close at a stern. The water follows an upright side round, but comes straight out from under a flat one.
_CLOSING_UPRIGHT, _CLOSING_FLAT = 1.0, 0.4
_FLARES = 0.2, 0.7  # the upward part of the normal, on such sides
_WALLS_MATTER = 1.5  # a channel's walls are met if they are within this many times the grid's own reach
# The rest are shares of a panel's length.
_SHALLOW = 0.3  # a bulb with less water than this over it is gone round
_BLUNT = 0.4  # a lane that is still this wide at its stern gets strips of its own there
_STERN_STRIP = 0.65  # the width of those strips
_NARROWEST_GAP = 0.2  # between two lanes


class _Outline(NamedTuple):
    """points (n, 3): x, y and the closing allowed, at the waterline and just under it. bow, stern: x."""

    points: Array
    bow: float
    stern: float


class _Lane(NamedTuple):
    """y of a lane's two sides at each line; and the line at its stern, or 0 if it closes without one."""

    low: Array
    high: Array
    stern: int


def make_grid(wetted: Wetted, extent: Extent, width: float, clearance: float, x: Array | None = None) -> Grid:
    """width: of the channel. clearance: m to leave between the hulls and the strips. x: lines to keep."""
    mirrored, (aft, fore) = wetted.level.mirrored, wetted.afloat.bounds[:, 0]
    bodies = [wetted.afloat.bodies[n] for n in np.unique(wetted.level.body)]
    centres = sorted({placed.y for placed in bodies})
    outlines = [_outline([each for each in bodies if each.y == y], extent.step) for y in centres]
    found = sorted((each for each in outlines if each), key=lambda each: each.stern - each.bow)
    if x is None:
        x = lines_along(extent, aft, fore, [each.stern for each in found], [each.bow for each in found])
    lanes = [
        _lane(outline, x, extent.step, clearance, half=mirrored and not y)
        if outline
        else _Lane(0 * x + y, 0 * x + y, 0)
        for y, outline in zip(centres, outlines, strict=True)
    ]
    reach = max(map(abs, centres)) + extent.side
    walls = width / 2 < _WALLS_MATTER * reach
    side = np.full(len(x), width / 2 if walls else reach)
    return Grid(x, tuple(_patches(lanes, 0 * side if mirrored else -side, side, extent)), mirrored, walls)


def _outline(bodies: list[Placed], step: float) -> _Outline | None:
    """None if they are all well under water."""
    points, bows, sterns = [], [], []
    for body, x, y in bodies:
        shallow = body.wetted.coordinate(2).max(0) > -_SHALLOW * step
        shallow[len(shallow) // 2 :] &= not body.mirrored
        near = body.wetted.select(shallow).cut(2, -_SHALLOW * step)[1]
        if len(near):
            ends, edge = pieces(near.vertices[near.edges()], step / 4)
            closing = np.interp(np.abs(near.normals[:, 2]), _FLARES, [_CLOSING_UPRIGHT, _CLOSING_FLAT])[edge // 3]
            points.append(np.column_stack([ends[:, 0, :2] + [x, y], closing]))
            points += [points[-1] * [1, -1, 1] + [0, 2 * y, 0]] * body.mirrored
            bows.append(x + (body.ends[1] if body.pierces else near.bounds[1, 0]))
            # The water leaves a transom at its foot, whatever hangs behind it.
            plate = body.wetted.select(body.transom)
            sterns.append(
                x + (plate.areas @ plate.centroids[:, 0] / plate.areas.sum() if len(plate) else near.bounds[0, 0])
            )
    return _Outline(np.concatenate(points), max(bows), min(sterns)) if points else None


def _envelope(x: Array, along: Array, across: Array, closing: Array) -> Array:
    """The least y at each line that clears these points. Of a row's points, only the outermost count."""
    row, telling = np.searchsorted(-x, -along) - 1, np.zeros(len(along), bool)
    for reach in (across - _OPENING * (x[row] - along), across - closing * (along - x[row + 1])):
        furthest = np.full(len(x), -np.inf)
        np.maximum.at(furthest, row, reach)
        telling |= reach == furthest[row]
    apart = along[telling] - x[:, None]
    return (across[telling] - np.maximum(closing[telling] * apart, -_OPENING * apart)).max(1)


def _lane(outline: _Outline, x: Array, step: float, clearance: float, half: bool) -> _Lane:
    """The narrowest lane that holds the outline, and opens and closes gently. half: its port side alone."""
    along, across, closing = (outline.points[outline.points[:, 1] >= 0] if half else outline.points).T
    high = _envelope(x, along, across, closing) + clearance
    if half:
        low, high = 0 * x, np.maximum(high, 0)
    else:  # beyond the ends the two sides have crossed, and run on as one line
        low = -_envelope(x, along, -across, closing) - clearance
        low, high = np.minimum(low, (low + high) / 2), np.maximum(high, (low + high) / 2)
    stern = int(np.abs(x - outline.stern).argmin())
    if high[stern] - low[stern] < _BLUNT * step * (1 if half else 2):
        return _Lane(low, high, 0)
    low[stern:], high[stern:] = low[stern], high[stern]
    return _Lane(low, high, stern)


def _patches(lanes: list[_Lane], starboard: Array, port: Array, extent: Extent) -> list[Patch]:
    """From starboard to port: the water beside each lane, and that behind a blunt stern."""

    def patch(start: Array, stop: Array, shares: Array, first: int = 0) -> Patch:
        y = np.outer(start, 1 - shares) + np.outer(stop, shares)
        return Patch(first, y[first:])

    def shares(start: Array, stop: Array, hulls: int) -> Array:
        return shares_across(extent, float((stop - start).max() + (stop - start).min()) / 2, hulls)

    patches = []
    if (lanes[0].low > starboard).any():
        patches.append(patch(starboard, lanes[0].low, 1 - shares(starboard, lanes[0].low, 1)[::-1]))
    for lane, following in zip_longest(lanes, lanes[1:]):
        if lane.stern:
            count = max(round((lane.high - lane.low)[lane.stern] / (_STERN_STRIP * extent.step)), 1)
            patches.append(patch(lane.low, lane.high, np.linspace(0, 1, count + 1), lane.stern))
        stop = port if following is None else np.maximum(following.low, lane.high + _NARROWEST_GAP * extent.step)
        patches.append(patch(lane.high, stop, shares(lane.high, stop, 1 if following is None else 2)))
    return patches
