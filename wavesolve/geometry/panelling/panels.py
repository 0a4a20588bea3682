"""Flat panels of three or four corners."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from wavesolve.arrays import Array, frozen
from wavesolve.errors import InputError
from wavesolve.geometry.mesh.triangles import Mesh
from wavesolve.output import PathLike, check_output, replacing

PANEL_FILES = (".vtk", ".vtu", ".obj", ".stl")
_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2


@dataclass(frozen=True, eq=False, repr=False)
class Panels:
    """vertices (n, 3) and faces (m, 4), anticlockwise seen from the water. A triangle repeats its last corner."""

    vertices: Array
    faces: Array

    def __post_init__(self) -> None:
        vars(self).update(vertices=frozen(self.vertices), faces=frozen(self.faces, np.int64))

    def __len__(self) -> int:
        return len(self.faces)

    def __repr__(self) -> str:
        return f"Panels({len(self):,} panels, area {self.areas.sum():.5g} m2, volume {self.volume:.5g} m3)"

    @cached_property
    def areas(self) -> Array:
        return frozen(np.linalg.norm(self.vector_areas, axis=1))

    @cached_property
    def normals(self) -> Array:
        return frozen(self.vector_areas / self.areas[:, None])

    @cached_property
    def centroids(self) -> Array:
        points, weights = self.quadrature
        return frozen((weights[:, :, None] * points).sum(1) / self.areas[:, None])

    @property
    def volume(self) -> float:
        """m3 between the panels and z = 0."""
        return float(self.vector_areas[:, 2] @ self.centroids[:, 2])

    def save(self, path: PathLike, **values: ArrayLike) -> None:
        """Write a mesh through meshio. The VTK formats also keep `values`, each with one entry a panel."""
        import meshio

        suffix, triangle = check_output(path, PANEL_FILES).suffix.lower(), self._is_triangle
        fields = {name: np.asarray(field, float) for name, field in values.items()}
        if any(field.shape[:1] != (len(self),) for field in fields.values()):
            raise InputError(f"There are {len(self):,} panels; give each field one value for each of them.")
        first = self.faces[:, :3]
        blocks = [block for block in (("quad", self.faces, ~triangle), ("triangle", first, triangle)) if block[2].any()]
        cells = [(kind, faces[which]) for kind, faces, which in blocks]
        data = {name: [field[which] for _, _, which in blocks] for name, field in fields.items()}
        if suffix == ".stl":
            cells = [("triangle", self.triangles.faces[self.triangles.areas > 0])]
        with replacing(path) as scratch:
            meshio.write(scratch, meshio.Mesh(self.vertices, cells, cell_data=data if "vt" in suffix else {}))

    @property
    def _is_triangle(self) -> Array:
        return self.faces[:, 2] == self.faces[:, 3]

    @cached_property
    def vector_areas(self) -> Array:
        a, b, c, d = self.vertices[self.faces.T]
        return np.cross(c - a, d - b) / 2

    @cached_property
    def corners(self) -> Array:
        """(m, 4, 3), drawn onto each panel's mean plane."""
        corners = self.vertices[self.faces]
        height = np.einsum("ijk,ik->ij", corners - corners.mean(1, keepdims=True), self.normals)
        return corners - height[:, :, None] * self.normals[:, None]

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """Gauss points (m, 4, 3) and their areas (m, 4)."""
        a, b, c, d = self.corners.transpose(1, 0, 2)[:, :, None]
        s, t = np.repeat(_GAUSS, 2)[:, None], np.tile(_GAUSS, 2)[:, None]
        twist = a - b + c - d
        stretch = np.cross(b - a + t * twist, d - a + s * twist)
        return a + s * (b - a) + t * (d - a) + s * t * twist, np.einsum("ijk,ik->ij", stretch, self.normals) / 4

    @property
    def triangles(self) -> Mesh:
        """The first halves of all the panels, then their second halves, some of which have no area."""
        return Mesh(self.vertices, np.concatenate([self.faces[:, :3], self.faces[:, [0, 2, 3]]]))

    def waterline(self) -> tuple[Array, Array]:
        """The panels with an edge in z = 0, and those edges (n, 2, 3)."""
        ends = np.stack([self.faces, np.roll(self.faces, -1, 1)], axis=2)
        panel, edge = np.nonzero((self.vertices[ends, 2] == 0).all(2) & (ends[:, :, 0] != ends[:, :, 1]))
        return panel, self.vertices[ends[panel, edge]]

    def select(self, which: Array) -> "Panels":
        used, faces = np.unique(self.faces[which], return_inverse=True)
        return Panels(self.vertices[used], faces.reshape(-1, 4))

    def shifted(self, offset: ArrayLike) -> "Panels":
        return Panels(self.vertices + np.asarray(offset), self.faces)

    def mirrored(self) -> "Panels":
        return Panels(self.vertices * [1, -1, 1], self.faces[:, [1, 0, 3, 2]])


def join(parts: Iterable[Panels]) -> Panels:
    """The panels of all, in order, with the corners that they share merged."""
    corners = np.concatenate([part.vertices[part.faces] for part in parts]).reshape(-1, 3) + 0.0
    vertices, faces = np.unique(corners, axis=0, return_inverse=True)
    return Panels(vertices, faces.reshape(-1, 4))


@dataclass(frozen=True, eq=False)
class Layout:
    """panels: those to solve for, from aft forward. mirrored: their image in y = 0 is the rest.

    body: each panel's place in the hull's bodies. real: false on a virtual stern.
    """

    panels: Panels
    mirrored: bool
    body: Array
    real: Array

    @cached_property
    def whole(self) -> Panels:
        """The real panels of both sides."""
        real = self.panels.select(self.real)
        return join([real, real.mirrored()]) if self.mirrored else real

    def spread(self, values: Array) -> Array:
        """Numbers or vectors on `panels`, given on `whole`."""
        real = values[self.real]
        return np.concatenate([real, real * [1, -1, 1] if real.ndim > 1 else real]) if self.mirrored else real
