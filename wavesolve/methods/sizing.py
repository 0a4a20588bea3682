"""How many panels a hull gets at a speed, and whether they are enough."""

import math

from wavesolve import checks
from wavesolve.geometry.hull import Hull, vessel_of
from wavesolve.geometry.panelling.panels import Panels
from wavesolve.geometry.panelling.vessel import COLUMNS, panel_wetted
from wavesolve.geometry.vessel import Vessel
from wavesolve.methods.settings import FROUDE_RANGE, RESOLUTIONS

SHEET_FROUDE = 0.32  # above this a bow wave is a sheet, which is too thin for any panels
COARSER = 1.5  # from one resolution to the next, in panels each way
# Panels each way, over those at medium.
FINENESS = {"coarse": 1 / COARSER, "medium": 1.0, "fine": COARSER, "finest": COARSER**2}
_PER_WAVE, _FEWEST_PER_WAVE = 14, 8  # panels along a transverse wave amidships: at medium, and before a warning
_STEP, _STEPS = 1.25, 5  # speeds share panels, which shorten by this ratio, this many times at most
_MISFIT = 0.02  # at medium


def shortening_for(vessel: Vessel, k0: float) -> float:
    """By how much to shorten the panels for waves of number k0."""
    wanted = _PER_WAVE * k0 * vessel.hydrostatics.waterline_length / (2 * math.pi * COLUMNS)
    return _STEP ** min(max(math.ceil(math.log(wanted, _STEP)), 0), _STEPS)


def panel_hull(hull: Hull, *, resolution: str = "medium", froude: float | None = None) -> Panels:
    """Panels on the wetted surface; with `froude`, sized for the waves at that speed."""
    fineness, shortening = FINENESS[checks.choice("resolution", resolution, RESOLUTIONS)], 1.0
    vessel = vessel_of(hull)
    length = vessel.hydrostatics.waterline_length
    if froude is not None:
        shortening = shortening_for(vessel, 1 / (length * checks.within("froude", froude, *FROUDE_RANGE) ** 2))
    return panel_wetted(vessel, fineness, shortening).whole


def panel_doubts(vessel: Vessel, panels: Panels, k0: float, resolution: str) -> tuple[str, ...]:
    """Whether the wetted panels of the whole hull miss its shape, or its waves."""
    doubts = []
    form, x = vessel.hydrostatics, panels.vertices[panels.faces, 0]
    lengths = sorted(x.max(1) - x.min(1))
    if 2 * math.pi / k0 < _FEWEST_PER_WAVE * lengths[int(0.9 * len(lengths))]:
        cure = "" if resolution == RESOLUTIONS[-1] else " Try a finer --resolution."
        doubts.append(f"The panels are too few for the wavelength: under {_FEWEST_PER_WAVE} to a wave.{cure}")
    misfit = max(abs(panels.volume / form.volume - 1), abs(panels.areas.sum() / form.reference_area - 1))
    if misfit > _MISFIT / FINENESS[resolution] ** 2:
        doubts.append(
            f"The panels miss the hull's volume or wetted area by {misfit:.0%}: it has parts too thin or too "
            "small for them. Look at them with `wavesolve panels`."
        )
    return tuple(doubts)
