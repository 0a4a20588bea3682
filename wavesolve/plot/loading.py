"""A loading table: the change in power with trim, for each speed and displacement."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from wavesolve.output import PathLike
from wavesolve.plot.figures import GREY, finish, new_figure, plain
from wavesolve.results import figures, printout
from wavesolve.studies.loading.result import LoadingTable
from wavesolve.water import KNOT

_MOST_COLUMNS, _MOST_WARNINGS = 3, 3


def plot_loading(table: LoadingTable, path: PathLike | None) -> Figure:
    columns = min(len(table.speed), _MOST_COLUMNS)
    rows, order = -(-len(table.speed) // columns), np.argsort(table.trims)
    figure = new_figure(path, (max(4.6 * columns, 7), 3.9 * rows + 0.8))
    reference = table.effective_power[:, table.trims == table.reference_trim][:, 0]
    colours = colormaps["viridis"](np.linspace(0, 0.85, len(table.displacements)))
    for s, speed in enumerate(table.speed):
        axes = figure.add_subplot(rows, columns, s + 1)
        for d, (tonnes, colour) in enumerate(zip(table.displacements, colours, strict=True)):
            change = 100 * (table.effective_power[d, :, s] / reference[d, s] - 1)
            power = "" if np.isnan(reference[d, s]) else f", from {figures(reference[d, s] / 1000, 3)} kW"
            axes.plot(table.trims[order], change[order], ".-", color=colour, label=f"{tonnes:,.6g} t{power}")
            best, error = (table.best_trim[d, s], -100 * table.saving[d, s]), 100 * table.saving_error[d, s]
            axes.errorbar(*best, np.nan_to_num(error), fmt="*", color=colour, markersize=12, capsize=3)
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.set(title=f"{figures(speed / KNOT, 3)} knots", xlabel="Trim at rest (degrees, bow up)")
        axes.set_ylabel("Change in effective power (%)")
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8)
    figure.suptitle(
        plain(f"{printout(table).heading()[0]}\nA star is the best trim, with its numerical error"), fontsize=10
    )
    return finish(figure, path, table.warnings[:_MOST_WARNINGS])
