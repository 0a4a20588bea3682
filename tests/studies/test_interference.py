import json

import pytest

import wavesolve as ws
from tests.shapes import MESHES


def rows_of(run, *arguments):
    status, out, _ = run(*arguments, "--format", "json")
    assert status == 0
    return json.loads(out)["rows"]


def test_hulls_far_apart_do_not_interfere_and_thin_ones_that_touch_make_twice_the_waves(run):
    """Two like sources in one place make four times the resistance of one."""
    near, far = ws.sweep(
        ws.catamaran(ws.wigley(beam=0.01), 1), {"separation": [0.0101, 60]}, froude=0.5, interference=True
    ).to_dict()["rows"]
    assert near["wave_interference"] == pytest.approx(2, rel=0.005)
    assert (far["wave_interference"], far["total_interference"]) == pytest.approx((1, 1), rel=0.005)


def test_the_commands_make_a_catamaran_and_agree(run, wigley):
    (row,) = rows_of(run, "resistance", "wigley", "--separation", 3, "--stagger", 1, "--froude", 0.4)
    swept = rows_of(run, "sweep", "wigley", "--vary", "separation=2,3", "--vary", "stagger=1", "--froude", 0.4)[1]
    pair = ws.solve(ws.multihull([(wigley, 0.5, 1.5), (wigley, -0.5, -1.5)]), froude=0.4).wave_resistance
    for each in (row, swept):
        assert each["wave_resistance"] == pytest.approx(pair)
        assert each["wave_interference"] == pytest.approx(pair / 2 / ws.solve(wigley, froude=0.4).wave_resistance)


def test_a_displacement_is_the_whole_catamarans():
    for waterline in (None, 0.8):
        form = ws.load_hull(MESHES / "launch.stl", waterline, displacement=30, separation=6).hydrostatics
        assert form.volume * ws.Water().density == pytest.approx(30_000, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("resistance wigley --stagger 1", "Give --separation"),
        ("resistance wigley --interference", "this is one"),
        ("resistance wigley --separation 0.5", "overlap"),
        ("sweep wigley", "Nothing is varied"),
        ("sweep wigley --vary colour=1", "The names are"),
        ("sweep wigley --vary beam=1 --vary beam=2", "twice"),
        ("sweep wigley --vary beam=1,1.1 --separation 3 --interference", "same hulls"),
    ],
)
def test_bad_input(run, arguments, said):
    status, _, err = run(*arguments.split(), "--froude", 0.4)
    assert (status, said in err) == (2, True)
