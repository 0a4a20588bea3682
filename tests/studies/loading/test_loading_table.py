import json

import numpy as np
import pytest

import wavesolve as ws
from tests.shapes import MESHES

STUDY = {"displacements": [5.5e3, 7e3], "trims": [-0.5, 0, 0.5], "knots": [14, 17], "method": "michell"}


@pytest.fixture(scope="module")
def ship():
    return ws.load_hull(MESHES / "series60.stl", 6.4)


@pytest.fixture(scope="module")
def table(ship):
    return ws.loading(ship, **STUDY)


def test_each_figure_is_that_of_the_hull_floated_and_solved_alone(ship, table):
    powers = [
        ws.solve(ws.float_hull(ship, displacement=5.5e3, trim=trim), knots=17).effective_power
        for trim in STUDY["trims"]
    ]
    assert table.effective_power[0, :, 1] == pytest.approx(powers)
    assert table.best_trim[0, 1] == STUDY["trims"][np.argmin(powers)]
    assert table.saving[0, 1] == pytest.approx(1 - min(powers) / powers[1])
    rows = [row for row in table.to_dict()["rows"] if row["displacement"] == 5.5e3 and row["knots"] > 16]
    assert [row["power_change"] for row in rows] == pytest.approx(np.divide(powers, powers[1]) - 1)
    assert [row["static_trim"] for row in rows if row["is_best"]] == [table.best_trim[0, 1]]


def test_it_resumes_from_its_store_and_runs_on_workers(ship, table, tmp_path):
    store, solved = tmp_path / "trim.jsonl", []
    ws.loading(ship, **STUDY | {"trims": [0, 0.5]}, store=store, workers=2)
    whole = ws.loading(ship, **STUDY, store=store, progress=lambda *_: solved.append(1))
    assert len(solved) == 2
    assert whole.effective_power == pytest.approx(table.effective_power)


def test_a_condition_that_cannot_float_fails_alone(run, tmp_path):
    options = "--displacements 6000,90000 --trims -1:1:1 --knots 14 --method michell --waterline 6.4 --format json"
    status, out, err = run("loading", MESHES / "series60.stl", *options.split(), "-o", tmp_path / "trim.png")
    light, sunk = json.loads(out)["best"]
    assert (status, light["saving"] >= 0, sunk["best_trim"], sunk["saving"]) == (0, True, None, None)
    assert "cannot float" in err
    assert (tmp_path / "trim.png").stat().st_size > 10_000


@pytest.mark.parametrize(
    ("arguments", "said"),
    [("wigley", "No trims"), ("wigley --trims 1,1", "different numbers"), ("spheroid --trims 0", "submerged")],
)
def test_bad_input(run, arguments, said):
    status, _, err = run("loading", *arguments.split(), "--knots", 5)
    assert (status, said in err) == (2, True)
