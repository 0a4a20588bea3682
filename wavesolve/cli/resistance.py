"""`wavesolve resistance`."""

import wavesolve as ws
from wavesolve.cli.options import (
    HullName,
    HullOptions,
    Interference,
    MethodOptions,
    SpeedOptions,
    WaterOptions,
    given,
    with_groups,
)
from wavesolve.cli.printing import OutputOptions, progress, tell
from wavesolve.errors import UnsolvedError


@with_groups
def resistance(
    hull: HullName,
    speeds: SpeedOptions,
    reading: HullOptions,
    medium: WaterOptions,
    solver: MethodOptions,
    out: OutputOptions,
    interference: Interference = None,
) -> None:
    """Print wave and total resistance against speed."""
    out.check(hull)
    arguments = {**speeds.values(), **given(solver), "water": medium.make()}
    arguments["interference"] = reading.separation is not None if interference is None else interference
    loaded = reading.load(hull, arguments["water"])
    with progress("Speeds") as report:
        curve = ws.resistance(loaded, progress=report, **arguments)
    tell(loaded.notes)
    out.deliver(curve)
    if curve.interrupted:
        raise KeyboardInterrupt
    if curve.failed.all():
        raise UnsolvedError("No speed was solved.")
