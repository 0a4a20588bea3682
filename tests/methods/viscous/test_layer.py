"""The boundary layer on flows that are given, against closed forms and a slow twin."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import wavesolve as ws
from tests.shapes import panels_over
from wavesolve.geometry.panelling.panels import Layout
from wavesolve.methods.case import make_case
from wavesolve.methods.settings import Settings
from wavesolve.methods.viscous.layer import Layer

SPEED = 10.0  # m/s
SHIP = ws.wigley(1000, 100, 62.5)  # so long that it is slow, and has no sheet of water at its bow
RUN = (1 - np.cos(np.linspace(np.pi, 0, 61))) / 2  # from the trailing edge, 1 m from the leading one


def layer_on(points, velocity, reynolds, **options):
    panels = panels_over(points)
    water = ws.Water(density=1000, viscosity=SPEED / reynolds)
    case = make_case(SHIP, water, Settings("dawson", **options))
    layout = Layout(panels, False, np.zeros(len(panels), int), np.ones(len(panels), bool))
    return Layer(case=case, speed=SPEED, layout=layout, velocity=velocity(-panels.centroids), coverage=1.0)


def plate(reynolds, edge_speed=np.ones_like, **options):
    x, z = np.meshgrid(-RUN, np.linspace(-1, 0, 4), indexing="ij")
    return layer_on(
        np.stack([x, 0 * x, z], -1), lambda at: np.outer(edge_speed(at[:, 0]), [-1, 0, 0]), reynolds, **options
    )


def coefficient(layer):
    return layer.drag / (500 * SPEED**2 * layer.layout.panels.areas.sum())


@pytest.mark.parametrize("reynolds", [1e4, 3e5])
def test_a_laminar_plate_against_blasius(reynolds):
    layer = plate(reynolds, transition="free")
    x = -layer.layout.panels.centroids[:90, 0]
    assert coefficient(layer) == pytest.approx(1.328 / reynolds**0.5, rel=0.02)
    assert layer.skin_friction[:90] == pytest.approx(0.664 / np.sqrt(reynolds * x), rel=0.02)
    assert layer.thickness[:90] == pytest.approx(5 * np.sqrt(x / reynolds), rel=0.02)
    assert layer.blowing @ layer.layout.panels.areas == pytest.approx(1.72 / reynolds**0.5, rel=0.02)


@pytest.mark.parametrize("reynolds", [1e6, 1e7, 1e9])
def test_a_turbulent_plate_against_schoenherr(reynolds):
    line = brentq(lambda cf: 0.242 / cf**0.5 - np.log10(reynolds * cf), 1e-4, 0.1)
    assert coefficient(plate(reynolds)) == pytest.approx(line, rel=0.03)


def test_a_turbulent_layers_thickness():
    assert plate(1e7).thickness[0] == pytest.approx(0.37 * 1e7**-0.2, rel=0.1)  # Larsson and Raven (6.31)


def test_a_rough_plate_against_prandtl_and_schlichting():
    slow, fast = (coefficient(plate(reynolds, sand_roughness=1e-4)) for reynolds in (1e8, 1e9))
    assert slow == pytest.approx(fast, rel=0.01)
    assert fast == pytest.approx((1.89 + 1.62 * 4) ** -2.5, rel=0.06)


def test_free_transition_on_a_plate():
    layer = plate(1e7, transition="free")
    aft = layer.layout.panels.centroids[:, 0] < -0.01
    least = -layer.layout.panels.centroids[aft][layer.skin_friction[aft].argmin(), 0]
    assert 3e5 < 1e7 * least < 3e6  # the range that Larsson and Raven give (6.3.2)


def test_spreading_streamlines_thin_the_layer_as_on_a_cone():
    radius, angle = np.meshgrid(RUN + 1e-6, np.linspace(-0.3, 0.3, 7), indexing="ij")
    points = -np.stack([radius * np.cos(angle), 0 * angle, radius * np.sin(angle)], -1)
    layer = layer_on(points, lambda at: -at / np.linalg.norm(at, axis=1, keepdims=True), 1e5, transition="free")
    assert coefficient(layer) == pytest.approx(2 / 3**0.5 * 1.328 / 1e5**0.5, rel=0.02)  # Mangler's rule


def test_a_slowing_flow_against_heads_equations():
    reynolds, fall = 1e7, 0.2

    def rates(x, state):
        speed, (theta, water) = 1 - fall * x, state
        h1 = water / (speed * theta)
        shape = 1.1 + (0.8234 / (h1 - 3.3)) ** (1 / 1.287)
        friction = 0.246 * 10 ** (-0.678 * shape) * (reynolds * speed * theta) ** -0.268
        return friction / 2 + (shape + 2) * theta * fall / speed, speed * 0.0306 * (h1 - 3) ** -0.6169

    theta, water = solve_ivp(rates, (0, 1), [1e-6, 6e-6], rtol=1e-8, atol=1e-12, method="LSODA").y[:, -1]
    shape = 1.1 + (0.8234 / (water / ((1 - fall) * theta) - 3.3)) ** (1 / 1.287)
    layer = plate(reynolds, lambda x: 1 - fall * x)
    assert coefficient(layer) == pytest.approx(2 * theta * (1 - fall) ** ((shape + 5) / 2), rel=0.04)
    assert layer.doubts() == ()
    assert "likely to separate" in plate(reynolds, lambda x: 1 - 0.6 * x).doubts()[0]
