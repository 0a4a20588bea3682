"""`wavesolve panels`."""

from pathlib import Path
from typing import Annotated

import wavesolve as ws
from wavesolve.cli.options import HullName, HullOptions, option, with_groups
from wavesolve.cli.printing import check_not_input, tell


@with_groups
def panels(
    hull: HullName,
    reading: HullOptions,
    resolution: Annotated[str, option("medium by default.", "coarse|medium|fine|finest")] = "medium",
    froude: Annotated[float | None, option("Size the panels for the waves at this speed.", "FN")] = None,
    output: Annotated[Path | None, option("Write them (.vtk, .vtu, .obj, .stl).", "FILE", "--output", "-o")] = None,
) -> None:
    """Panel a hull as the panel methods do, and say how well the panels fit."""
    if output is not None:
        check_not_input(output, hull)
    loaded = reading.load(hull)
    made, form = ws.panel_hull(loaded, resolution=resolution, froude=froude), loaded.hydrostatics
    tell(loaded.notes)
    volume, area = made.volume / form.volume - 1, made.areas.sum() / form.wetted_area - 1
    print(f"{loaded.name}: {len(made):,} panels; volume {volume:+.2%} and wetted area {area:+.2%} from the hull's.")
    tell(loaded.warnings, "Warning: ")
    if output is not None:
        made.save(output)
