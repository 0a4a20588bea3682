"""One pass: panel the hull and the water about the last solution, solve, and find the forces."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.changes.attitude import Attitude
from wavesolve.geometry.panelling.panels import Layout
from wavesolve.methods import balance, sizing
from wavesolve.methods.case import Case
from wavesolve.methods.memory import check_memory
from wavesolve.methods.rankine.damping import Damping
from wavesolve.methods.rankine.equations import Found
from wavesolve.methods.rankine.extent import Extent, extent_for
from wavesolve.methods.rankine.factors import Factors, memory_for
from wavesolve.methods.rankine.grid import Grid
from wavesolve.methods.rankine.lanes import make_grid
from wavesolve.methods.rankine.momentum import Losses, Wall, WaveForce
from wavesolve.methods.rankine.slopes import Slopes
from wavesolve.methods.rankine.sources import STREAM, SourcePanels
from wavesolve.methods.rankine.stern import Stern, outflow_into
from wavesolve.methods.rankine.system import State, System, bernoulli_elevation
from wavesolve.methods.rankine.wake import wake_suction
from wavesolve.methods.rankine.wetted import Level, Size, Wetted, wet
from wavesolve.methods.viscous.layer import Layer
from wavesolve.water import GRAVITY
from wavesolve.waves.dispersion import steady_waves

_EXACT, _ROUGH = 1e-4, 5e-3  # the linear equations' tolerance: for Dawson's result, and to start iterations from
_HULL_FINENESS, _SUBMERGED_FINENESS = 1.3, 1.8  # over the Kelvin method's: sources need more panels than potentials
_FASTEST_SHEET, _SOFTNESS = 1.5, 12.0  # set so that NPL converges up to Froude number 1
_RETRY_SOFTNESS, _RETRY_CLEARANCE = 1.0, 0.4  # what they grow by with the damping, after a divergence
_SLOW, _NEGLIGIBLE = 0.18, 0.01  # a Froude number, and a share of the viscous drag
_MOST_ITERATIONS = 22
_HOLLOW = 0.25  # of a wavelength: where the first guess closes the hollow behind a transom


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A case at one speed, in m/s, and one fineness of panels. damping: its strength, raised if a pass diverges."""

    case: Case
    speed: float
    fineness: float
    damping: float = 1.0

    @property
    def froude(self) -> float:
        return self.case.froude(self.speed)

    @property
    def clearance(self) -> float:
        """m between the hull and the grid. After a divergence it keeps the points away from sharp corners."""
        return _RETRY_CLEARANCE * math.log(self.damping) * self.extent.step * self.fineness

    @property
    def softness(self) -> float:
        """At speed a bow wave is a thin sheet, which the points cannot follow. This reaches as far on any grid."""
        sheet = (
            0
            if self.case.vessel.hydrostatics.submerged
            else min(self.froude, _FASTEST_SHEET) ** 2 - sizing.SHEET_FROUDE**2
        )
        return (_SOFTNESS * max(sheet, 0) + _RETRY_SOFTNESS * (self.damping - 1)) * self.fineness**2

    @property
    def is_coupled(self) -> bool:
        """Whether the boundary layer acts on the waves."""
        return self.case.settings.viscous == "on"

    @property
    def k0(self) -> float:
        return GRAVITY / self.speed**2

    @cached_property
    def extent(self) -> Extent:
        return extent_for(self.case.vessel, self.k0, self.case.water, self.fineness)


@dataclass(frozen=True, eq=False, kw_only=True)
class Panelling:
    """The hull at an attitude, as the last solution wets it, and the water round it.

    level: at the grid's points, that of the water at which the hull was cut.
    is_near: whether that level is from a nonlinear solution, and so near the last.
    """

    level: Array
    wetted: Wetted
    grid: Grid
    sterns: list[Stern]
    slopes: Slopes
    damping: Damping
    is_near: bool = False

    @property
    def attitude(self) -> Attitude:
        return self.wetted.attitude


class Viscosity(NamedTuple):
    """suction: of the wake, up through the surface. gain: what it and the layer's blowing add to the sources."""

    layer: Layer
    suction: Array | float
    gain: Found


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """residuals: as System gives them; Dawson's step has none.

    neglected: the flow up through the surface that Dawson's condition misses, by being applied on the still water.
    """

    problem: Problem
    panelling: Panelling
    system: System
    state: State
    viscosity: Viscosity
    neglected: Array | float = 0.0
    residuals: tuple[float, ...] = ()

    @property
    def sources(self) -> SourcePanels:
        return self.system.sources

    @property
    def layout(self) -> Layout:
        """The hull's panels where they really are."""
        return self.viscosity.layer.layout

    @cached_property
    def wave_forces(self) -> WaveForce:
        """The wave resistance on these panels."""
        return self._wave_forces(self.state, self.viscosity.suction, quick=False)

    @cached_property
    def quick_force(self) -> float:
        """N: nearly that, for telling how it changes."""
        return self._wave_forces(self.state, self.viscosity.suction, quick=True).whole

    @property
    def viscous_share(self) -> float | None:
        """Of that resistance, which is due to the boundary layer, to first order."""
        if not self.problem.is_coupled:
            return None
        found = self.system.found(self.state.strengths - self.viscosity.gain.strengths)
        inviscid = self.system.state(found) if self.residuals else self.system.linear_state(found)
        return 1 - self._wave_forces(inviscid, 0.0, quick=True).whole / self.quick_force

    def _wave_forces(self, state: State, suction: Array | float, quick: bool) -> WaveForce:
        problem, panelling = self.problem, self.panelling
        pressure = panelling.damping.ripple_pressure @ state.strengths[len(self.sources.hull) :]
        slope = panelling.slopes.normals(state.elevation)[:, 0]
        carried = panelling.grid.areas * (state.velocity - STREAM)[:, 0]  # by a unit flow through the surface
        damped = carried * state.damped - panelling.grid.areas * pressure * slope
        wall = Wall(panelling.wetted, problem.case.water, problem.extent.step, problem.clearance, quick)
        return wall.force(
            self.sources, state, Losses(damped, carried * suction, carried * self.neglected), problem.speed
        )

    @property
    def is_negligible(self) -> bool:
        """Whether the waves are so small and so short that a finer grid would cost much, and tell little."""
        case, speed = self.problem.case, self.problem.speed
        return self.problem.froude < _SLOW and abs(self.quick_force) < _NEGLIGIBLE * case.viscous_drag(speed)

    @property
    def transom_resistance(self) -> float:
        """N."""
        return self.problem.case.water.density * GRAVITY * sum(each.dead_water_drag for each in self.panelling.sterns)

    @property
    def pressure_resistance(self) -> float:
        """N: the wave resistance from the pressure on the hull, as a check."""
        viscous = self.viscosity.layer.pressure_drag if self.problem.is_coupled else 0
        return float(self.pressure_forces[0]) - self.transom_resistance - viscous

    @cached_property
    def dynamic_forces(self) -> Array:
        """The drag, upward force and bow-up moment of the dynamic pressure, in N and N m."""
        pressure = 0.5 * self.problem.case.water.density * self.problem.speed**2 * (1 - (self.state.on_hull**2).sum(1))
        drag = (1 + self.layout.mirrored) * pressure @ self.sources.hull.vector_areas[:, 0]
        return np.append(drag, balance.lift_of(self.layout, pressure))

    @cached_property
    def pressure_forces(self) -> Array:
        """The same of all pressure: with the hydrostatic part, and the dead water's on a transom."""
        thrust = sum(each.dead_water_thrust for each in self.panelling.sterns)
        hydrostatic = self.panelling.wetted.hydrostatic - [thrust, 0, 0]
        return self.dynamic_forces + self.problem.case.water.density * GRAVITY * hydrostatic

    @cached_property
    def balanced(self) -> Attitude:
        """Where the hull would go next."""
        case, panelling = self.problem.case, self.panelling
        if case.settings.attitude == "fixed":
            return panelling.attitude
        wetted = panelling.wetted.level.whole.triangles
        return balance.rebalanced(case, self.problem.speed, wetted, panelling.attitude, self.pressure_forces)

    @cached_property
    def level_change(self) -> Array:
        """From the level at which the hull was cut to the surface that was found, smoothed."""
        smooth = self.panelling.damping.soften(self.state.elevation)
        for index in self.panelling.grid.indices:
            smooth[index[1:-1]] = (smooth[index[:-2]] + 2 * smooth[index[1:-1]] + smooth[index[2:]]) / 4
        return smooth - self.panelling.level

    @property
    def waterline(self) -> Array:
        """Points (n, 2) along it, in plan."""
        return self.panelling.wetted.level.panels.waterline()[1].mean(1)[:, :2]

    def beside_hull(self, values: Array, points: Array) -> Array:
        """Values on the grid, at points (n, 2) of a waterline."""
        return self.panelling.grid.interpolate(values, points[:, 0], points[:, 1], sterns=False)


def dawson_pass(problem: Problem, attitude: Attitude, last: Solution | None = None) -> Solution:
    """One linear step from the double body, with the collocation points on the still water."""
    panelling = _panel(problem, attitude, None, last)
    hollow = _hollow(panelling, problem.extent)
    system = _system(problem, panelling, hollow)
    base = system.double_body()
    inviscid = system.linearise(base, hollow + bernoulli_elevation(base, problem.k0), _factors(last, panelling))
    viscosity = _viscosity(problem, panelling, system, inviscid)
    state = system.linear_state(inviscid.plus(viscosity.gain))
    return Solution(
        problem=problem,
        panelling=panelling,
        system=system,
        state=state,
        viscosity=viscosity,
        neglected=(hollow - state.elevation) * panelling.slopes.divergence(base),
    )


def nonlinear_pass(
    problem: Problem, attitude: Attitude, last: Solution, relaxation: float, tolerance: float
) -> Solution:
    """Iterations from the last solution, which may be on a coarser grid. relaxation: of the level's change."""
    level = last.panelling.level + relaxation * last.level_change
    # A first pass changes the waterline too much for its panels to be worth moving.
    earlier = last if last.panelling.is_near else None
    panelling = _panel(problem, attitude, partial(last.panelling.grid.interpolate, level, sterns=False), earlier)
    panelling = replace(panelling, is_near=bool(last.residuals))

    def carried(values: Array) -> Array:
        return last.panelling.grid.interpolate(values, *panelling.grid.points.T)

    surface = carried(last.state.elevation)
    base = np.column_stack([carried(part) for part in last.state.velocity.T])
    system = _system(problem, panelling, panelling.damping.soften(surface))
    inviscid = system.linearise(base, surface, _factors(last, panelling))
    viscosity = _viscosity(problem, panelling, system, inviscid)
    state, residuals = system.iterate(inviscid.plus(viscosity.gain), tolerance, _MOST_ITERATIONS)
    return Solution(
        problem=problem,
        panelling=panelling,
        system=system,
        state=state,
        viscosity=viscosity,
        residuals=tuple(residuals),
    )


def _panel(problem: Problem, attitude: Attitude, level: Level | None, last: Solution | None) -> Panelling:
    """The panels of the last pass are moved, if it was on this grid."""
    case, k0 = problem.case, problem.k0
    fineness = problem.fineness * (_SUBMERGED_FINENESS if case.vessel.hydrostatics.submerged else _HULL_FINENESS)
    size = Size(fineness, math.sqrt(sizing.shortening_for(case.vessel, k0)))
    before = last.panelling if last and last.problem == problem else None
    wetted = wet(case.vessel, attitude, level, size, before.wetted if before else None)
    # Rows that went on following a flat stern's waterline, after its first move, would keep the passes from settling.
    lines = before.grid.x if before and wetted.is_moved and before.wetted.is_moved else None
    grid = make_grid(wetted, problem.extent, case.water.width, problem.clearance, lines)
    unknowns = len(grid) + len(wetted.level.panels)
    check_memory(unknowns, memory_for(unknowns))
    sterns = [Stern(edge, k0, dead_water=case.settings.transom == "auto") for edge in wetted.edges]
    transverse = steady_waves(np.zeros(1), k0, case.water.depth).kx[0]
    return Panelling(
        level=np.zeros(len(grid)) if level is None else level(*grid.points.T),
        wetted=wetted,
        grid=grid,
        sterns=sterns,
        slopes=Slopes(grid, sterns, transverse),
        damping=Damping(grid, problem.damping, problem.softness),
    )


def _factors(last: Solution | None, panelling: Panelling) -> Factors | None:
    """Those of the last pass, if its panels have only been moved."""
    if last is None or not panelling.wetted.is_moved:
        return None
    before, now = ([index.shape for index in each.grid.indices] for each in (last.panelling, panelling))
    return last.system.equations.factors if before == now else None


def _system(problem: Problem, panelling: Panelling, heights: Array) -> System:
    sources = SourcePanels(panelling.wetted, panelling.grid, problem.case.water, heights)
    exactness = _EXACT if problem.case.settings.method == "dawson" else _ROUGH
    return System(sources, panelling.slopes, panelling.damping, problem.k0, exactness)


def _viscosity(problem: Problem, panelling: Panelling, system: System, inviscid: Found) -> Viscosity:
    """The layer in the inviscid flow of these sources. If it is coupled, the system lets its displacement through."""
    level, afloat, case = panelling.wetted.level, panelling.wetted.afloat, problem.case
    layer = Layer(
        case=case,
        speed=problem.speed,
        layout=replace(level, panels=system.hull),
        velocity=STREAM + inviscid.velocity[: len(system.hull)],
        coverage=(1 + level.mirrored)
        * level.panels.areas.sum()
        / sum(each.body.reference_area for each in afloat.bodies),
    )
    if not problem.is_coupled:
        return Viscosity(layer, 0.0, Found(0 * inviscid.strengths, 0 * inviscid.velocity))
    suction = wake_suction(layer, panelling.grid, problem.k0, case.vessel.hydrostatics.waterline_length)
    return Viscosity(layer, suction, system.let_through(layer.blowing, suction))


def _hollow(panelling: Panelling, extent: Extent) -> Array:
    """A first guess of the elevation behind each transom."""
    grid, elevation = panelling.grid, np.zeros(len(panelling.grid))
    for patch, index in zip(grid.patches, grid.indices, strict=True):
        if patch.first:
            leaving, stern = outflow_into(panelling.sterns, patch.y[0]), grid.x[patch.first]
            behind = (stern - grid.points[index, 0]) / (_HOLLOW * extent.wavelength)
            elevation[index] = (leaving.fixed + leaving.slope * stern) * np.cos(np.pi / 2 * behind) * (behind < 1)
    return elevation
