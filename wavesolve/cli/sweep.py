"""`wavesolve sweep`."""

from dataclasses import replace
from typing import Annotated

import wavesolve as ws
from wavesolve.cli.options import (
    HullName,
    HullOptions,
    Interference,
    MethodOptions,
    SpeedOptions,
    WaterOptions,
    given,
    number_list,
    option,
    with_groups,
)
from wavesolve.cli.printing import OutputOptions, progress, tell
from wavesolve.cli.study_options import StoreOptions, StudyOptions
from wavesolve.errors import InputError, UnsolvedError

_ARRANGEMENT = ("separation", "stagger")
_NAMES = ("scale", "length", "beam", "draft", "volume", "prismatic", "lcb", "bulb-size", "bulb-forward", "bulb-rise")


@with_groups
def sweep(
    hull: HullName,
    speeds: SpeedOptions,
    reading: HullOptions,
    medium: WaterOptions,
    solver: MethodOptions,
    keeping: StoreOptions,
    study: StudyOptions,
    out: OutputOptions,
    vary: Annotated[
        list[str] | None, option(f"Once for each of: {', '.join(_NAMES + _ARRANGEMENT)}.", "NAME=LIST")
    ] = None,
    interference: Interference = None,
) -> None:
    """Solve every combination of some changes to a hull."""
    out.check(hull)
    keeping.check(out.output)
    water, grid = medium.make(), _grid(vary or [])
    if "separation" in grid and reading.separation is None:
        reading = replace(reading, separation=max(grid["separation"]))
    if interference is None:
        interference = grid.keys() <= set(_ARRANGEMENT)
    arguments = {"water": water, "interference": interference, **speeds.values(), **given(solver), **vars(keeping)}
    loaded = reading.load(hull, water)
    tell(loaded.notes)
    with study.arguments() as others, progress("Hulls") as shown:
        result = ws.sweep(loaded, grid, progress=shown, **arguments, **others)
    out.deliver(result)
    if all(row["total_resistance"] is None for row in result.to_dict()["rows"]):
        raise UnsolvedError("No speed was solved.")


def _grid(texts: list[str]) -> dict[str, list[float]]:
    if not texts:
        raise InputError("Nothing is varied. Give a change and its values, as in --vary beam=3:4:0.25.")
    grid = {}
    for text in texts:
        name, _, values = text.partition("=")
        name = name.strip().replace("_", "-")
        if name not in _NAMES + _ARRANGEMENT or not values:
            raise InputError(f"--vary {text} is not NAME=LIST. The names are: {', '.join(_NAMES + _ARRANGEMENT)}.")
        if name.replace("-", "_") in grid:
            raise InputError(f"--vary names {name} twice. Give all its values in one list.")
        grid[name.replace("-", "_")] = number_list(f"vary {name}", values)
    return grid
