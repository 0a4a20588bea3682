"""How far the water surface is panelled, and how finely. Counts and sizes are those at medium resolution."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.vessel import Vessel
from wavesolve.water import Water
from wavesolve.waves.dispersion import cusp, steady_waves

PER_WAVE = 24  # panels along a transverse wave: Larsson and Raven (2010, 9.6.5) ask for 20
_PER_LENGTH, _MOST_PER_LENGTH = 56, 140  # along the hull: the least for its shape, and the most that is affordable
_SHEET_FROUDE, _LONGEST = 0.62, 2.0  # above this the bow wave is a sheet, and panels lengthen by up to this ratio
_SUBMERGED_PER_WAVE, _SUBMERGED_PER_DEPTH, _SUBMERGED_PER_LENGTH = 33.6, 3, 20  # a deep body makes no short waves
_WAKE_PER_WAVE, _LONGEST_WAKE = 31.2, 2.5  # panels astern: to a wave, and at most over those beside the hull
_ASTERN_WAVES, _ASTERN_LENGTHS = 1.8, (0.4, 2.6)  # the wake that the cuts need; its limits in hull lengths
_AHEAD_WAVES, _AHEAD_LENGTHS = 0.8, (0.3, 1.2)  # likewise, for the disturbance to die out ahead
_SHALLOW, _SHALLOW_REACH = 0.5, 2.0  # in hull lengths: water shallower than this feels the hull this much further off
_WIDEST_WEDGE, _WEDGE_MARGIN = 0.9, 0.3  # radians; wavelengths beyond its edge
_WEDGE_WAVES = 2.0  # wavelengths off the hull: the panels have damped the waves by then, so the strips may widen
_GROWTH = 0.07  # of one strip's width over the last
_GROWTH_AHEAD, _GROWTH_ASTERN, _GROWTH_OUTSIDE = 3, 0.8, 5  # powers of that growth, for rows and for outer strips
_AHEAD_PER_WAVE = 6  # the longest panels, far ahead
_FIRST_WIDTH, _WIDEST = 0.6, 2.2  # of a strip, over a panel's length: at the hull, and within the wedge
# At a slow ship's ends the waves are short and steep, and converge last (validation/convergence.py). So, as the speed
# falls between these Froude numbers, the strips at the hull narrow, and widen faster, and the rows crowd at the ends.
_STEEP_FROUDES = 0.32, 0.42
_NARROW_WIDTH, _FAST_GROWTH, _CROWDING = 0.4, 0.085, 0.6  # the last is the share of extra rows at a bow
_AT_STERN = 0.5  # of that
_END_WAVES, _END_LENGTHS = 0.35, 0.15  # the reach of that crowding is the lesser of these
_BOW_CREST = 0.2  # its middle, in reaches aft of the bow
_SAMPLES = 8000


@dataclass(frozen=True, kw_only=True)
class Extent:
    """Metres. step: a panel's length beside the hull. wake_step: what it grows to astern. wedge, side: y of
    the edge of the waves and of the panels, from the outermost hull. growth: from one strip to the next.
    first_width: of a strip at a hull. crowding: the share of extra rows at a bow, which fades over end_reach.
    """

    wavelength: float
    step: float
    wake_step: float
    ahead: float
    astern: float
    wedge: float
    side: float
    growth: float
    first_width: float
    crowding: float
    end_reach: float


def extent_for(vessel: Vessel, k0: float, water: Water, fineness: float) -> Extent:
    form = vessel.hydrostatics
    length = form.waterline_length
    transverse = steady_waves(np.zeros(1), k0, water.depth).kx[0]
    # Near the critical speed the transverse wave grows without bound, and beyond it there is none.
    wavelength = 2 * math.pi / (max(transverse, k0 / 2) if transverse else k0)
    froude = 1 / math.sqrt(k0 * length)
    step = _step(vessel, wavelength, froude)
    steep = 0 if form.submerged else float(np.interp(froude, _STEEP_FROUDES, (1, 0)))
    astern = length * float(np.clip(_ASTERN_WAVES * wavelength / length, *_ASTERN_LENGTHS))
    ahead = length * float(np.clip(_AHEAD_WAVES * wavelength / length, *_AHEAD_LENGTHS))
    ahead += _SHALLOW_REACH * length * (water.depth < _SHALLOW * length) + 2 * form.draft * form.submerged
    spread = math.tan(min(cusp(k0, water.depth)[1], _WIDEST_WEDGE))
    wedge = spread * (np.ptp(vessel.bounds[:, 0]) + astern) + _WEDGE_MARGIN * min(wavelength, length)
    return Extent(
        wavelength=wavelength,
        step=step / fineness,
        wake_step=float(np.clip(wavelength / _WAKE_PER_WAVE, step, _LONGEST_WAKE * step)) / fineness,
        ahead=ahead,
        astern=astern,
        wedge=min(wedge, _WEDGE_WAVES * wavelength),
        side=wedge + ahead / 2,
        growth=1 + (_GROWTH + steep * (_FAST_GROWTH - _GROWTH)) / fineness,
        first_width=(_FIRST_WIDTH + steep * (_NARROW_WIDTH - _FIRST_WIDTH)) * step / fineness,
        crowding=steep * _CROWDING,
        end_reach=min(_END_WAVES * wavelength, _END_LENGTHS * length),
    )


def _step(vessel: Vessel, wavelength: float, froude: float) -> float:
    length = vessel.hydrostatics.waterline_length
    step = float(np.clip(wavelength / PER_WAVE, length / _MOST_PER_LENGTH, length / _PER_LENGTH))
    step *= float(np.clip(froude / _SHEET_FROUDE, 1, _LONGEST))
    if not vessel.hydrostatics.submerged:
        return step
    cover = -vessel.bounds[1, 2]
    return max(
        step, min(wavelength / _SUBMERGED_PER_WAVE, cover / _SUBMERGED_PER_DEPTH, length / _SUBMERGED_PER_LENGTH)
    )


def _growing(first: float, ratio: float, largest: float, span: float) -> Array:
    """Rising distances from 0 to just past `span`, in steps that grow from `first` to `largest`."""
    places = [0.0]
    while places[-1] < span:
        places.append(places[-1] + first)
        first = min(first * ratio, max(largest, first))
    return np.array(places)


def _between(aft: float, fore: float, step: float) -> Array:
    """Places past `aft` and up to `fore`. Those near the ends are `step` apart, and the middle takes up the rest."""
    count = max(round((fore - aft) / step), 1)
    share = np.arange(1, count + 1) / count
    return aft + count * step * share + (fore - aft - count * step) * (share - np.sin(2 * np.pi * share) / (2 * np.pi))


def lines_along(extent: Extent, aft: float, fore: float, sterns: list[float], bows: list[float]) -> Array:
    """Falling x of the panels' edges, for a vessel from `aft` to `fore`, whose waterlines end at these places."""
    x = np.linspace(aft - 2 * extent.astern - (fore - aft), fore + 2 * extent.ahead + (fore - aft), _SAMPLES)

    def about(ends: list[float], shift: float) -> Array:
        return np.exp(-(((x - np.array(ends)[:, None]) / extent.end_reach + shift) ** 2)).max(0, initial=0)

    near = about(bows, _BOW_CREST) + _AT_STERN * about(sterns, 0)
    stretched = np.cumsum(1 + extent.crowding * near) * (x[1] - x[0])
    aft, fore, *anchors = np.interp([aft, fore, *(sterns + bows or [aft])], x, stretched).tolist()
    return np.interp(_even_lines(extent, aft, fore, anchors), stretched, x)


def _even_lines(extent: Extent, aft: float, fore: float, anchors: list[float]) -> Array:
    """There is a line at each of `anchors`, so that a small change of shape does not slide the grid past the bow or
    the stern. One that crowds an earlier one is passed over.
    """
    step, kept = extent.step, anchors[:1]
    for anchor in anchors[1:]:
        if np.abs(np.subtract(kept, anchor)).min() > 3 * step:
            kept.append(anchor)
    kept.sort()
    behind = kept[0] - step * np.arange(math.ceil((kept[0] - aft) / step) + 2, -1, -1)
    before = kept[-1] + step * np.arange(1, math.ceil((fore - kept[-1]) / step) + 3)
    beside = np.concatenate([behind, *(_between(a, b, step) for a, b in pairwise(kept)), before])
    ahead = _growing(step, extent.growth**_GROWTH_AHEAD, extent.wavelength / _AHEAD_PER_WAVE, extent.ahead)
    astern = _growing(step, extent.growth**_GROWTH_ASTERN, extent.wake_step, extent.astern)
    return np.concatenate([beside[-1] + ahead[:0:-1], beside[::-1], beside[0] - astern[1:]])


def shares_across(extent: Extent, span: float, hulls: int) -> Array:
    """The strips' edges from 0 to 1, over a gap `span` wide that has a hull at its start, or at both ends."""
    first, reach = extent.first_width, span / hulls
    edges = _growing(first, extent.growth, _WIDEST * extent.wake_step, min(reach, extent.wedge))
    if edges[-1] < reach:
        outer = _growing(edges[-1] - edges[-2], extent.growth**_GROWTH_OUTSIDE, math.inf, reach - edges[-1])
        edges = np.append(edges, edges[-1] + outer[1:])
    if len(edges) > 3 and edges[-1] - reach > reach - edges[-2]:
        edges = edges[:-1]
    if len(edges) < 4:
        shares = np.linspace(0, 1, 3 if hulls == 1 or reach > first else 2)
    else:  # the far strips take up the misfit, so that those beside the hull keep their width
        shares = (edges + (reach - edges[-1]) * (edges / edges[-1]) ** 2) / reach
    return shares if hulls == 1 else np.append(shares, 2 - shares[-2::-1]) / 2
