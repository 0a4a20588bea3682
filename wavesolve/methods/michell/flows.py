"""The flow at each speed by Michell's integral, and where that theory does not hold."""

from collections.abc import Iterator

from wavesolve.arrays import Array
from wavesolve.errors import InputError
from wavesolve.geometry.vessel import Vessel
from wavesolve.methods.case import Case
from wavesolve.methods.flow import Details, Flow
from wavesolve.methods.michell.centreplane import FINE, READING_ERROR, STANDARD
from wavesolve.methods.michell.thin_ship import ThinShip
from wavesolve.methods.thinness import too_full
from wavesolve.methods.transom import transom_resistance
from wavesolve.water import GRAVITY
from wavesolve.waves.near_field import LinearSurface
from wavesolve.waves.quadrature import integrate
from wavesolve.waves.spectrum import Spectrum

TOLERANCES = {"coarse": 5e-3, "medium": 5e-4, "fine": 2e-5, "finest": 5e-6}
_BATCH = 250  # speeds integrated together
_USEFUL_FROUDE = 0.15, 1.0


def flows(case: Case, speeds: Array, froudes: Array) -> Iterator[Flow]:
    """The flow at each speed, in m/s."""
    if case.settings.attitude == "free":
        raise InputError(
            "Michell's theory gives no sinkage or trim. Use --method nonlinear or kelvin, or --attitude fixed."
        )
    tolerance = case.settings.tolerance or TOLERANCES[case.settings.resolution]
    shape_doubts, draft = _shape_doubts(case.vessel), case.vessel.hydrostatics.draft
    for start in range(0, len(speeds), _BATCH):
        batch = slice(start, start + _BATCH)
        forces, errors, ships = _michell_integral(case, speeds[batch], tolerance)
        on_transom = transom_resistance(case, speeds[batch]).tolist()
        for n, (speed, froude) in enumerate(zip(speeds[batch].tolist(), froudes[batch].tolist(), strict=True)):
            doubts = shape_doubts + _speed_doubts(case, speed)
            if errors[n] > tolerance:
                doubts += (f"The tolerance of {tolerance:g} was not reached; go by the error estimate.",)
            spectrum = Spectrum(speed, case.water, forces[n], ships[n])
            yield Flow(
                _case=case,
                speed=speed,
                froude=froude,
                wave_resistance=forces[n],
                error_estimate=errors[n],
                transom_resistance=on_transom[n],
                warnings=doubts,
                _details=Details(spectrum=spectrum, surface=LinearSurface(spectrum, ships[n], draft)),
            )


def _michell_integral(case: Case, speeds: Array, tolerance: float) -> tuple[list[float], list[float], list[ThinShip]]:
    """Each speed's wave resistance in N, its relative error, and the ship that gave it.

    A speed that misses the tolerance with the standard table of J is integrated again with the fine one.
    """
    k0, aim, close_transom = GRAVITY / speeds**2, max(tolerance, 3 * READING_ERROR), case.settings.transom == "auto"
    standard, fine = (ThinShip(case.vessel, case.water.depth, close_transom, grade) for grade in (STANDARD, FINE))
    first = integrate(standard, k0, case.water, aim)
    forces, errors, missed = first.resistance, first.error, first.error > aim
    if missed.any():
        second = integrate(fine, k0[missed], case.water, aim)
        forces[missed], errors[missed] = second.resistance, second.error
    return forces.tolist(), errors.tolist(), [fine if again else standard for again in missed]


def _shape_doubts(vessel: Vessel) -> tuple[str, ...]:
    if not (shape := too_full(vessel)):
        return ()
    return (
        f"The hull is too full for thin-ship theory ({shape}): Michell's wave resistance can be several times "
        "too high. Use --method nonlinear.",
    )


def _speed_doubts(case: Case, speed: float) -> tuple[str, ...]:
    form, froude = case.vessel.hydrostatics, case.froude(speed)
    if froude < _USEFUL_FROUDE[0] * (1 - 1e-9):
        return (
            f"Below Froude number {_USEFUL_FROUDE[0]} thin-ship theory means little: the waves are short beside "
            "the beam, viscosity damps them, and its humps and hollows are exaggerated.",
        )
    if froude > _USEFUL_FROUDE[1] * (1 + 1e-9) and not form.submerged:
        return (
            f"Above Froude number {_USEFUL_FROUDE[1]:g} thin-ship theory means little for most hulls: lift, trim "
            "and spray take over, and it has none of them.",
        )
    return ()
