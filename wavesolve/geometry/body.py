"""One connected hull of a vessel, about its own centreplane."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wavesolve.arrays import Array
from wavesolve.geometry.hydrostatics import Hydrostatics, has_waterplane, measure
from wavesolve.geometry.mesh.triangles import Mesh
from wavesolve.geometry.transom import find_transom


@dataclass(frozen=True, eq=False)
class Body:
    """wetted: the surface below z = 0, normals outward. topsides: what is above, as it was given.

    mirrored: the first half of the wetted faces is the port side, and the rest is its image.
    coarse: for a surface known to be smooth, the same body with facets twice the size, so that
    their effect can be extrapolated away.
    """

    wetted: Mesh
    topsides: Mesh
    mirrored: bool = False
    coarse: "Body | None" = None

    @classmethod
    def from_port_side(cls, side: Mesh, coarse: Mesh | None = None) -> "Body":
        """A symmetric body from its port side, above and below water, normals outward."""
        solid = (side.coordinate(1).max(0) > 0) & (side.areas > 0)
        wetted, topsides = (Mesh.join([part, part.mirrored()]) for part in side.select(solid).cut(2))
        return cls(wetted, topsides, True, None if coarse is None else cls.from_port_side(coarse))

    @cached_property
    def transom(self) -> Array:
        """A mask of the wetted faces."""
        return find_transom(self.wetted)

    @cached_property
    def hydrostatics(self) -> Hydrostatics:
        return measure(self.wetted, self.transom)

    @property
    def reference_area(self) -> float:
        """As in `hydrostatics`, without the cost of the rest."""
        return float(self.wetted.areas @ ~self.transom)

    @cached_property
    def ends(self) -> tuple[float, float]:
        """x at the aft and the fore end of the waterline, or of the body if it is submerged."""
        x, _, z = self.wetted.vertices.T
        x = x[z == 0] if self.pierces else x
        return float(x.min()), float(x.max())

    @cached_property
    def pierces(self) -> bool:
        """Whether the body passes through the water surface."""
        return has_waterplane(self.wetted)

    def shifted(self, x: float, y: float = 0.0) -> "Body":
        offset = np.array([x, y, 0.0])
        return replace(
            self,
            wetted=self.wetted.shifted(offset),
            topsides=self.topsides.shifted(offset),
            coarse=self.coarse and self.coarse.shifted(x, y),
        )

    def centred(self) -> "Body":
        """The body moved along x to put mid-waterline at zero."""
        middle = sum(self.ends) / 2
        return self.shifted(-middle) if middle else self


class Placed(NamedTuple):
    """A body with its origin at (x, y) of the vessel."""

    body: Body
    x: float = 0.0
    y: float = 0.0

    @property
    def bounds(self) -> Array:
        return self.body.wetted.bounds + np.array([self.x, self.y, 0.0])
