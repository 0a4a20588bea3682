"""Volumes, areas and form coefficients of a wetted surface."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from wavesolve.arrays import Array, expand
from wavesolve.geometry.mesh.triangles import Mesh
from wavesolve.results import figures

_STATIONS = 201  # searched for the largest section
LINES = (
    ("Waterline length", "waterline_length", "m"),
    ("Beam", "beam", "m"),
    ("Draft", "draft", "m"),
    ("Volume", "volume", "m3"),
    ("Wetted area", "wetted_area", "m2"),
    ("Wetted area less transom", "reference_area", "m2"),
    ("Waterplane area", "waterplane_area", "m2"),
    ("Largest section", "midship_area", "m2"),
    ("Transom area", "transom_area", "m2"),
    ("LCB, forward of mid-waterline", "lcb", "m"),
    ("LCF, forward of mid-waterline", "lcf", "m"),
    ("VCB, above the water", "vcb", "m"),
    ("Block coefficient", "block_coefficient", ""),
    ("Prismatic coefficient", "prismatic_coefficient", ""),
    ("Midship coefficient", "midship_coefficient", ""),
    ("Waterplane coefficient", "waterplane_coefficient", ""),
)


@dataclass(frozen=True, repr=False)
class Hydrostatics:
    """A hull at rest, in m, m2 and m3. docs/conventions.md defines each figure."""

    volume: float
    wetted_area: float
    reference_area: float
    waterline_length: float
    beam: float
    draft: float
    lcb: float
    vcb: float
    lcf: float
    waterplane_area: float
    midship_area: float
    transom_area: float
    block_coefficient: float
    prismatic_coefficient: float
    midship_coefficient: float
    waterplane_coefficient: float

    @property
    def submerged(self) -> bool:
        """Whether there is no waterplane."""
        return self.waterplane_area == 0

    def to_dict(self) -> dict[str, float]:
        return asdict(self)

    def __repr__(self) -> str:
        lines = []
        for title, key, unit in LINES:
            value = getattr(self, key)
            if key == "reference_area" and not self.transom_area:
                continue
            rounding = key in ("lcb", "lcf") and abs(value) < 1e-7 * self.waterline_length
            title = title.replace("Waterline length", "Length") if self.submerged else title
            lines.append(f"{title:<30}{figures(0 if rounding else value, 5):>12} {unit}".rstrip())
        return "\n".join(lines)


def mean_product(first: Array, second: Array) -> Array:
    """The mean over each face of the product of two linear functions, given as (3 corners, faces)."""
    return (first.sum(0) * second.sum(0) + (first * second).sum(0)) / 12


def share_below(values: Array, level: Array | float) -> Array:
    """The fraction of each face where a linear function, (3 corners, faces), is below `level`."""
    low, middle, high = np.sort(values, axis=0)
    span = np.maximum(high - low, 1e-150)
    rising = (np.clip(level, low, middle) - low) ** 2 / (span * np.maximum(middle - low, 1e-150))
    falling = (high - np.clip(level, middle, high)) ** 2 / (span * np.maximum(high - middle, 1e-150))
    return np.where(level <= middle, rising, 1 - falling)


def section_areas(wetted: Mesh, stations: Array) -> Array:
    """Immersed area at rising x: what the surface aft of each station presents to a view from astern."""
    x, aft = wetted.coordinate(0), -wetted.vector_areas[:, 0]
    first, past = np.searchsorted(stations, x.min(0), "right"), np.searchsorted(stations, x.max(0), "right")
    whole = np.cumsum(np.bincount(past, aft, len(stations) + 1))[:-1]
    face, step = expand(past - first)
    station = first[face] + step
    return whole + np.bincount(station, aft[face] * share_below(x[:, face], stations[station]), len(stations))


def has_waterplane(wetted: Mesh) -> bool:
    return np.sum(wetted.vertices[:, 2] == 0) >= 3 and -wetted.vector_areas[:, 2].sum() >= 1e-9 * wetted.size**2


def measure(wetted: Mesh, transom: Array) -> Hydrostatics:
    """One body's figures by the divergence theorem, which needs no lid on the waterplane."""
    x, z, upward = wetted.coordinate(0), wetted.coordinate(2), wetted.vector_areas[:, 2]
    volume = float(upward @ z.mean(0))
    waterline = wetted.vertices[wetted.vertices[:, 2] == 0]
    waterplane = float(-upward.sum())
    if not has_waterplane(wetted):
        waterline, waterplane = wetted.vertices, 0.0
    length, beam, draft = float(np.ptp(waterline[:, 0])), float(wetted.extent[1]), float(-wetted.bounds[0, 2])
    height = float(wetted.extent[2])
    midship = float(section_areas(wetted, np.linspace(x.min(), x.max(), _STATIONS)).max())
    return Hydrostatics(
        volume=volume,
        wetted_area=float(wetted.areas.sum()),
        reference_area=float(wetted.areas[~transom].sum()),
        waterline_length=length,
        beam=beam,
        draft=draft,
        lcb=float(upward @ mean_product(x, z)) / volume,
        vcb=float(upward @ mean_product(z, z)) / (2 * volume),
        lcf=float(-upward @ x.mean(0)) / waterplane if waterplane else 0.0,
        waterplane_area=waterplane,
        midship_area=midship,
        transom_area=float(np.abs(wetted.vector_areas[transom, 0].sum())),
        block_coefficient=volume / (length * beam * height),
        prismatic_coefficient=volume / (length * midship),
        midship_coefficient=midship / (beam * height),
        waterplane_coefficient=waterplane / (length * beam),
    )


def combine(parts: Sequence[Hydrostatics], shifts: Sequence[float], beam: float) -> Hydrostatics:
    """A vessel's figures from those of its bodies, each moved forward by its shift."""
    columns = {key: np.array([getattr(part, key) for part in parts]) for _, key, _ in LINES}
    columns["lcb"] += shifts
    columns["lcf"] += shifts
    result = {key: float(np.average(values, weights=columns["volume"])) for key, values in columns.items()}
    result |= {key: float(values.sum()) for key, values in columns.items() if key.endswith(("area", "volume"))}
    waterplane = result["waterplane_area"]
    result["lcf"] = float(columns["lcf"] @ columns["waterplane_area"]) / waterplane if waterplane else 0.0
    result |= {key: float(columns[key].max()) for key in ("waterline_length", "draft")}
    return Hydrostatics(**result | {"beam": beam})
