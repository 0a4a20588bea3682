"""The tree, the factors and the search, against the scalar kernels and the dense matrix."""

import math

import numpy as np
import pytest
from scipy.sparse import eye_array

import wavesolve as ws
from wavesolve.geometry.changes.attitude import Attitude
from wavesolve.geometry.hull import vessel_of
from wavesolve.geometry.panelling.panels import Panels
from wavesolve.geometry.panelling.vessel import panel_wetted
from wavesolve.methods.case import make_case
from wavesolve.methods.influence import ITSELF, Sources, wall
from wavesolve.methods.rankine import equations, factors, sources
from wavesolve.methods.rankine.leakage import missed_outflow
from wavesolve.methods.rankine.passes import dawson_pass
from wavesolve.methods.rankine.problem import Problem
from wavesolve.methods.settings import Settings

WATER = ws.Water(depth=3)


@pytest.fixture(scope="module")
def solved(wigley):
    case = make_case(wigley, WATER, Settings(method="dawson"))
    return dawson_pass(Problem(case=case, speed=3.0, fineness=0.45), Attitude())


@pytest.fixture(scope="module")
def matrix(solved):
    every = np.arange(len(solved.sources))
    return solved.system.equations.block(every, every).astype(float)


def test_the_tree_and_the_blocks_give_the_flow_of_the_scalar_kernel(solved):
    panels, strengths = solved.sources, solved.state.strengths
    corners = panels.grid.corners(panels.heights).reshape(-1, 3)
    parts = [panels.hull, Panels(corners, np.arange(len(corners)).reshape(-1, 4)), solved.panelling.wetted.image]
    slow = Sources(parts, [ITSELF, wall(0)], [ITSELF, wall(-3)])
    points = np.vstack([panels.hull.centroids, np.column_stack([panels.grid.points, panels.heights])])
    expected = slow.field(points, np.append(strengths, strengths[: len(panels.hull)]))[:, 1:]
    count = len(panels.hull)
    expected[:count] += (missed_outflow(solved.panelling.wetted.level) * strengths[:count])[
        :, None
    ] * panels.hull.normals
    near = 2e-3 * np.abs(expected).max()
    assert panels.at_points(strengths) == pytest.approx(expected, abs=near)
    assert panels.disturbance(points[-77:], strengths) == pytest.approx(expected[-77:], abs=near)
    rows = eye_array(points.size, format="csr")[::50]
    assert panels.block(rows, np.arange(len(panels))) @ strengths == pytest.approx(expected.ravel()[::50], abs=near)


@pytest.mark.parametrize("transposed", [False, True])
def test_the_factors_are_nearly_the_inverse(solved, matrix, monkeypatch, transposed):
    monkeypatch.setattr(factors, "LEAF", 200)
    monkeypatch.setattr(factors, "_DROPPED", 0.002)
    asked = []

    def block(rows, columns):
        asked.append(len(rows) * len(columns))
        return matrix[np.ix_(rows, columns)].astype(np.float32)

    inverse, wanted = factors.Factors(block, solved.sources.x, 40), np.cos(solved.sources.x)
    found = inverse.solve((matrix.T if transposed else matrix) @ wanted, transposed)
    assert np.linalg.norm(found - wanted) < 0.03 * np.linalg.norm(wanted)
    assert sum(asked) < 0.6 * matrix.size


def test_the_transposed_solution_is_that_of_the_dense_matrix(solved, matrix):
    right = np.cos(solved.sources.x)
    expected, found = np.linalg.solve(matrix.T, right), solved.system.equations.solve_transposed(right, 1e-5)
    assert np.linalg.norm(found - expected) < 1e-3 * np.linalg.norm(expected)


def test_a_search_that_stalls_falls_back_on_the_dense_matrix(solved, matrix, monkeypatch):
    monkeypatch.setattr(factors, "LEAF", 50)
    monkeypatch.setattr(factors, "_DROPPED", math.inf)
    monkeypatch.setattr(equations, "_STALLED", 4)
    system, right = solved.system.equations, matrix @ solved.state.strengths
    monkeypatch.setattr(system, "factors", factors.Factors(system.block, solved.sources.x, 40))
    poor, found = system.factors, system.solve(right, 1e-4).strengths
    assert system.factors is not poor
    assert np.linalg.norm(matrix @ found - right) < 3e-3 * np.linalg.norm(right)


@pytest.mark.parametrize("method", ["dawson", "nonlinear"])
def test_the_force_is_that_of_the_dense_solver(monkeypatch, wigley, method):
    fast = ws.solve(wigley, froude=0.35, method=method, resolution="coarse").wave_resistance
    monkeypatch.setattr(factors, "LEAF", 10**9)
    monkeypatch.setattr(sources, "FAR", 1e9)
    assert fast == pytest.approx(
        ws.solve(wigley, froude=0.35, method=method, resolution="coarse").wave_resistance, 1e-3
    )


def errors_on_a_sphere(fineness):
    """Of its source strength, which is 3/2 of the stream's normal velocity: without the missed outflow, and with."""
    layout = panel_wetted(vessel_of(ws.spheroid(1, 1, 30)), fineness)
    panels, found = layout.panels, np.empty((1, len(layout.panels), len(layout.panels)), np.float32)
    along_normals, forward = np.pad(panels.normals, ((0, 0), (1, 0)))[:, None], panels.normals[:, 0]
    Sources([panels], [ITSELF, wall(0)], [ITSELF]).fill(panels.centroids, along_normals, found)
    matrices = found[0], found[0] + np.diag(missed_outflow(layout))
    return np.abs([np.linalg.solve(each, forward) @ forward / (1.5 * forward @ forward) - 1 for each in matrices])


def test_the_missed_outflow_takes_away_the_error_of_first_order():
    coarse, fine = errors_on_a_sphere(0.4), errors_on_a_sphere(1.2)
    assert fine[1] < coarse[1] / 4
    assert fine[1] < fine[0] / 4
