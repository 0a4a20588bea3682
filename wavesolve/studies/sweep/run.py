"""Solving every combination of some parameters, and resuming from those that are stored."""

import inspect
import json
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import compress, product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wavesolve import checks
from wavesolve.arrays import Array, frozen
from wavesolve.errors import InputError, warn_all
from wavesolve.geometry.changes.systematic import change_hull
from wavesolve.geometry.hull import Hull, checked_hull
from wavesolve.methods.case import Case, make_case
from wavesolve.methods.settings import Settings, checked_settings, speeds_from
from wavesolve.output import PathLike
from wavesolve.studies import cases
from wavesolve.studies.compare.ranking import checked_weights
from wavesolve.studies.identity import fingerprint, is_orphan_of
from wavesolve.studies.interference import alone, check_is_multihull
from wavesolve.studies.store import Record, Store
from wavesolve.studies.sweep.result import Sweep
from wavesolve.studies.workers import run_tasks
from wavesolve.water import Water, checked_water

MAX_FIGURES = 20_000_000  # cases times speeds
_RECHECKED = 3  # stored hulls that are built again, to see whether the function that makes them has changed
_ROW_KEYS = {"speed", "knots", "effective_power", "warnings", "format_version", *cases.FIRST_FIGURES}


def sweep(
    hull: Hull | Callable[..., Hull],
    parameters: Mapping[str, ArrayLike],
    *,
    froude: ArrayLike | None = None,
    speed: ArrayLike | None = None,
    knots: ArrayLike | None = None,
    water: Water | None = None,
    weights: ArrayLike | None = None,
    store: PathLike | None = None,
    refresh: bool = False,
    executor: Any = None,
    workers: int | None = None,
    progress: Callable[[int, int], None] | None = None,
    interference: bool = False,
    **options: Any,
) -> Sweep:
    """Solve every combination of `parameters`: arguments of `change_hull` for a Hull, or else of your function.

    All run at the same speeds: a Froude number is on `reference_length`, or on the parent's length, or that of the
    function's first hull. See `compare` for the rest, and `resistance` for `options` and `interference`.
    """
    make = hull if callable(hull) else partial(change_hull, checked_hull(hull))
    grid, settings, water = _checked_grid(parameters, make), checked_settings(options), checked_water(water)
    length = settings.reference_length or (_length(hull, grid) if froude is not None else 1.0)
    speeds = speeds_from(froude, speed, knots, length)[0]
    shares, count = checked_weights(weights, len(speeds)), math.prod(map(len, grid.values()))
    if count * len(speeds) > MAX_FIGURES:
        raise InputError(f"{count:,} hulls at {len(speeds)} speeds is over the limit of {MAX_FIGURES:,}. Give fewer.")
    lone = _lone_case(hull, grid, water, settings) if interference else None
    inputs = {"study": "sweep", "parameters": sorted(grid), "speeds": speeds.tolist(), "water": water.to_dict()}
    inputs |= vars(settings)
    parent = None if callable(hull) else fingerprint(hull)
    kept = Store(store, inputs | {"hull": parent})
    kept.check_inputs(inputs, defaults=vars(Settings()))
    table = _Table(grid, len(speeds))
    for record in _stored_cases(kept, make, parent):
        table.enter(record)
    due = table.missing | (table.needs_refresh & bool(refresh))
    tasks = (cases.Task(key, partial(make, **key), water, settings, speeds) for key in table.keys(due))
    for finished, record in enumerate(run_tasks(tasks, executor, workers), count - int(due.sum()) + 1):
        kept.add(record)
        table.enter(record)
        if progress:
            progress(finished, count)
    result = Sweep(
        parameters=grid,
        speed=frozen(speeds),
        weights=frozen(shares),
        _figures=table.figures,
        _doubts=table.doubts,
        _inputs=inputs | {"hull": parent},
        _alone=None if lone is None else alone(lone, speeds),
        _general=cases.mixed_doubts(int(table.outdated.sum())),
    )
    if len(result.failures) == count:
        raise InputError(f"Every case failed. The first: {result.failures[0][1]}")
    warn_all(result.warnings)
    return result


class _Table:
    """The figures so far, with a place for each combination. Its memory does not grow with the records' texts."""

    def __init__(self, grid: dict[str, Array], speed_count: int) -> None:
        self.grid, self.shape = grid, [len(values) for values in grid.values()]
        self.places = {name: {value: n for n, value in enumerate(values.tolist())} for name, values in grid.items()}
        count = math.prod(self.shape)
        self.figures = np.full((count, len(cases.FIGURES), speed_count), np.nan)
        self.missing = np.ones(count, bool)
        self.outdated, self.needs_refresh = np.zeros((2, count), bool)
        self.doubts: dict[int, Record] = {}
        self._distinct_doubts: dict[str, Record] = {}

    def keys(self, chosen: Array) -> Iterator[Record]:
        """The parameters of the chosen combinations."""
        for values in compress(product(*(values.tolist() for values in self.grid.values())), chosen):
            yield dict(zip(self.grid, values, strict=True))

    def enter(self, record: Record) -> None:
        """A record takes the place of any earlier one. One that is not of this grid is passed over."""
        place = [self.places[name].get(record["case"][name], -1) for name in self.grid]
        if -1 in place:
            return
        n = int(np.ravel_multi_index(place, self.shape))
        self.figures[n], self.missing[n] = cases.figures_of(record, self.figures.shape[2]), False
        self.outdated[n], self.needs_refresh[n] = cases.is_outdated(record), cases.needs_refresh(record)
        self.doubts.pop(n, None)
        if said := {key: record[key] for key in ("error", "warnings") if record.get(key)}:
            self.doubts[n] = self._distinct_doubts.setdefault(json.dumps(said), said)


def _checked_grid(parameters: Mapping[str, ArrayLike], make: Callable[..., Hull]) -> dict[str, Array]:
    if not isinstance(parameters, Mapping) or not parameters:
        raise InputError('Give the parameters by name, as in {"beam": [1.0, 1.1, 1.2]}.')
    grid = {}
    for name, values in parameters.items():
        array = np.atleast_1d(checks.numbers(name, values))
        if array.ndim != 1 or not len(array) or len(np.unique(array)) < len(array) or name in _ROW_KEYS:
            raise InputError(f"Give {name} a flat list of different numbers, and a name that no result has.")
        grid[name] = frozen(
            values if np.ndim(values) else array, int if np.asarray(values).dtype.kind == "i" else float
        )
    try:
        inspect.signature(make).bind(**grid)
    except TypeError as error:
        raise InputError(f"The parameters do not fit change_hull, or your function: {error}.") from None
    return grid


def _lone_case(hull: Hull | Callable[..., Hull], grid: dict[str, Array], water: Water, settings: Settings) -> Case:
    """The parent, whose hulls are the same in every case."""
    if callable(hull) or not grid.keys() <= {"separation", "stagger"}:
        raise InputError(
            "Interference needs the same hulls throughout. Vary only a multihull's separation and stagger."
        )
    case = make_case(hull, water, settings)
    check_is_multihull(case)
    return case


def _length(hull: Hull | Callable[..., Hull], grid: dict[str, Array]) -> float:
    try:
        first = hull(**{name: values[0].item() for name, values in grid.items()}) if callable(hull) else hull
    except Exception as error:
        raise InputError(
            f"The first hull failed ({error}), so Froude numbers have no length. Give reference_length."
        ) from None
    return checked_hull(first).hydrostatics.waterline_length


def _stored_cases(kept: Store, make: Callable[..., Hull], parent: str | None) -> Iterator[Record]:
    """Those in the store. Unless the parent's fingerprint vouches for them, a few are built again as a check."""
    if (kept.stored_inputs["hull"] is None) != (parent is None):
        raise kept.error("its inputs have changed (hull)")
    vouched = parent is not None and kept.stored_inputs["hull"] == parent
    orphaned: dict[int, bool] = {}  # by the revision that made the hulls
    seen: Counter[int] = Counter()
    for record in kept.cases():
        if vouched or "hull" not in record:
            yield record
            continue
        revision = record.get("hull_revision", 1)
        if seen[revision] < _RECHECKED or seen[revision].bit_count() == 1:
            orphaned[revision] = _is_orphan(kept, make, record, parent) or orphaned.get(revision, False)
        seen[revision] += 1
        yield record | {"orphaned": orphaned[revision]}
    if parent is not None and not vouched and not seen:
        raise kept.error("its inputs have changed (hull)")


def _is_orphan(kept: Store, make: Callable[..., Hull], record: Record, parent: str | None) -> bool:
    """False if its hull is made just as it was, and true if another release made it a little differently."""
    try:
        hull = checked_hull(make(**record["case"]))
    except Exception:  # a user's function may raise anything
        hull = None
    if hull is not None and fingerprint(hull) == record["hull"]:
        return False
    if hull is not None and is_orphan_of(record, hull):
        return True
    cause = "hull" if parent else f"the function gives another hull for {record['case']}"
    raise kept.error(f"its inputs have changed ({cause})")
