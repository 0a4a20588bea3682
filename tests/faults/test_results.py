"""Results that must say what they mean."""

import json
import math
import os
import subprocess
import sys

import pytest
import pyvista

import wavesolve as ws
from wavesolve.methods import memory
from wavesolve.methods.rankine import flows, settle

KAYAK = ws.wigley(5.2, 0.41, 0.1)
SHIP = {"length": 135, "beam": 22, "draft": 9.5, "block_coefficient": 0.7}


def test_a_legacy_vtk_file_keeps_its_cell_arrays(run, tmp_path):
    assert run("waves", "wigley", "--froude", 0.3, "-o", tmp_path / "wake.vtk")[0] == 0
    with pyvista.VtkErrorCatcher(raise_errors=True):
        assert set(pyvista.read(tmp_path / "wake.vtk").cell_data) == {"part", "format_version"}


def test_a_verdict_on_the_mean_names_the_speeds_that_go_against_it(wigley):
    hulls = {"parent": wigley, "longer": ws.change_hull(wigley, length=11, volume=wigley.hydrostatics.volume)}
    study = ws.compare(hulls, knots=[5, 6, 7], weights=[1, 3, 1])
    assert (study.total_resistance[1] < study.total_resistance[0]).tolist() == [False, True, True]
    assert study.verdict.startswith("On the weighted mean over 5 to 7 knots, longer is best")
    assert study.verdict.endswith("though it is not the best at 5 knots.")
    assert ws.compare(hulls, knots=[6, 7]).verdict.startswith(
        "longer is best from 6 to 7 knots by michell: on the mean"
    )


def test_the_verdict_is_by_the_method_that_holds():
    hulls = {"wide": ws.wigley(beam=1.8), "wider": ws.wigley(beam=2.2)}
    alone = ws.compare(hulls, froude=0.35)
    assert alone.verdict_method is None
    assert alone.verdict == "There is no verdict: michell does not hold for wide or wider. Use --method nonlinear."
    both = ws.compare(hulls, froude=0.35, method=["michell", "dawson"], resolution="coarse")
    by_dawson = [row["effective_power"] for row in both.to_dict()["rows"] if row["method"] == "dawson"]
    assert both.verdict_method == "dawson"
    assert [each["mean_power"] for each in both.ranking] == pytest.approx(by_dawson)


def test_a_second_method_that_finds_a_tie_does_not_confirm(wigley):
    hulls = {"parent": wigley, "finer": ws.wigley(beam=0.999)}
    study = ws.compare(hulls, froude=0.35, method=["michell", "kelvin"], resolution="coarse")
    assert study.verdict.startswith("finer is best at")
    assert study.verdict.endswith("but kelvin does not confirm it.")


def test_a_sweeps_best_on_its_edge(wigley):
    assert "on the edge of the sweep, at beam = 0.8" in repr(ws.sweep(wigley, {"beam": [0.8, 0.9, 1]}, knots=5))
    assert not ws.sweep(lambda n: ws.wigley(beam=1 + n**2), {"n": [-0.3, 0, 0.3]}, knots=5).warnings


def test_a_reference_length_far_from_the_hulls_own(wigley):
    assert "reference length is 230 m" in " ".join(ws.solve(wigley, speed=3, reference_length=230).warnings)
    assert not ws.solve(wigley, speed=3, reference_length=9.8).warnings


@pytest.mark.parametrize("command", ["resistance wigley", "waves wigley", "power wigley", "compare wigley wigley"])
def test_status_1_when_no_speed_is_solved(run, monkeypatch, command):
    def diverge(*_):
        raise settle.NotConvergedError("its waves break")

    monkeypatch.setattr(flows, "_solve", diverge)
    assert run(*command.split(), "--froude", 0.3, "--method", "nonlinear")[0] == 1


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_message():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "wavesolve", "resistance", "wigley", "--froude", ".3"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("Error"), "Traceback" in done.stderr) == (2, 1, False)


def test_power_carries_the_solvers_error_estimate(run):
    assert "error_estimate" in run("power", "wigley", "--knots", 5, "--method", "michell", "--format", "csv")[1]


def test_one_speeds_parts_are_a_bar():
    curve = ws.power(ws.series60(), knots=16)
    friction = curve.plot().axes[0].collections[0].get_paths()[0].get_extents()
    assert friction.width > 0
    assert friction.height == pytest.approx(curve.friction_resistance[0] / 1000)


def test_lackenby_follows_mollands_example():
    """13 knots in deep water take the power of 11.33 in 14 m."""
    ship = ws.Particulars(**SHIP, midship_coefficient=1)
    shallow = ws.power(ship, knots=11.33, water=ws.Water(depth=14))
    assert shallow.effective_power == pytest.approx(ws.power(ship, knots=13).effective_power, rel=2e-3)


def test_a_tiny_bulb_takes_off_next_to_nothing():
    bare, bulbed = (ws.power(ws.Particulars(**SHIP, bulb_area=a), knots=15, method="guldhammer") for a in (0, 0.01))
    assert bulbed.total_resistance == pytest.approx(bare.total_resistance, rel=1e-3)
    assert "too small for method guldhammer" in " ".join(bulbed.warnings)


def test_a_kayak_gets_no_ships_allowance_or_propeller_unasked(run, tmp_path):
    curve = ws.power(KAYAK, speed=3, method="michell")
    assert curve.total_resistance == pytest.approx(ws.solve(KAYAK, speed=3).total_resistance)
    assert [row["brake_power"] for row in json.loads(curve.to_json())["rows"]] == [None]
    assert "nan" not in repr(curve).lower() + curve.to_csv().lower()
    assert all(option in " ".join(curve.warnings) for option in ("--correlation", "--diameter"))
    ws.save_hull(KAYAK, tmp_path / "kayak.stl")
    asked = "--method", "michell", "--correlation", "0.0004", "--diameter", 0.2, "--format", "json"
    (row,) = json.loads(run("power", tmp_path / "kayak.stl", "--speed", 3, *asked)[1])["rows"]
    head = 0.5 * curve.inputs["water"]["density"] * 9 * curve.wetted_area
    assert row["correlation_resistance"] == pytest.approx(0.0004 * head, rel=1e-3)
    assert row["brake_power"] > row["effective_power"]


def test_a_ships_allowance_can_be_chosen_and_its_propeller_is_said_to_be_estimated():
    ship = ws.Particulars(**SHIP)
    usual, ittc = (ws.power(ship, speed=7, correlation=each) for each in (None, "ittc"))
    head, reynolds = 0.5 * 1026 * 49 * usual.wetted_area, 7 * 135 / 1.189e-6
    assert usual.correlation_resistance == pytest.approx(head * (0.006 * 235**-0.16 - 0.00205), rel=2e-3)
    assert ittc.correlation_resistance == pytest.approx(head * (5.68 - 0.6 * math.log10(reynolds)) / 1000, rel=5e-3)
    assert "estimated from the draft" in " ".join(usual.warnings)
    assert not ws.power(ship, speed=7, propulsion=ws.Propulsion(diameter=6)).warnings


def test_a_heeled_file_says_that_lift_is_left_out(tmp_path):
    ws.save_hull(ws.wigley(beam=2), tmp_path / "upright.stl")
    pyvista.read(tmp_path / "upright.stl").rotate_x(20).save(tmp_path / "heeled.stl")
    assert "side force" in " ".join(ws.solve(ws.load_hull(tmp_path / "heeled.stl", -0.3), speed=3).warnings)


def test_the_memory_check_needs_nothing_of_linux(monkeypatch):
    import psutil

    monkeypatch.delattr(os, "sysconf", raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: type("Memory", (), {"available": 1e8}))
    with pytest.raises(ws.WavesolveError, match="GB of memory"):
        memory.check_memory(5000, 2e8)
