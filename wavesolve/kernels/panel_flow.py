"""The velocity of flat source panels in single precision, sixteen panels or sixteen points at a time.

The formulas are those of rankine.py. Panels come in a table (blocks, fields, 16), and `place` picks one of them or a
whole block (lanes.field). images (n, 4): the field point goes to y * [0] + [1] and z * [2] + [3].
"""

import math

import numpy as np

from wavesolve.kernels.jit import Array, bare, kernel
from wavesolve.kernels.lanes import (
    FLOATS,
    Lanes,
    any_less,
    field,
    if_less,
    load,
    magnitude,
    octave,
    root,
    spread,
    store,
    total,
)

# A panel's fields: its centroid; its area over 4 pi; the square of the distance inside which it is near; three times
# its traceless second moments (3, 3) over 4 pi; two axes in it and its normal (3, 3), over its radius; that radius;
# and for each corner, in those axes: its place, the length of the edge that it starts, and that edge's outward normal.
FLUX, NEAR, SHAPE, AXES, RADIUS, CORNERS = np.array([3, 4, 5, 14, 23, 24])
_ONE, _THREE = np.array([1, 3])  # numba would compile a helper anew for each plain number that it is given
VERY_FAR = 25.0  # times NEAR: the quadrupole is then under a thousandth of the source
Place = tuple[int, int | None]
Vector = tuple[Lanes, Lanes, Lanes]


@bare
def _times(table: Array, place: Place, matrix: int, down: int, across: int, x: Lanes, y: Lanes, z: Lanes) -> Vector:
    """A matrix (3, 3) among the fields, whose rows and columns are this far apart, times a vector."""
    a, b, c = matrix, matrix + across, matrix + 2 * across
    u = field(table, place, a) * x + field(table, place, b) * y + field(table, place, c) * z
    a, b, c = a + down, b + down, c + down
    v = field(table, place, a) * x + field(table, place, b) * y + field(table, place, c) * z
    a, b, c = a + down, b + down, c + down
    return u, v, field(table, place, a) * x + field(table, place, b) * y + field(table, place, c) * z


@bare
def _odd_series(t: Lanes, sign: float) -> Lanes:
    """atanh(t) if sign is 1, and atan(t) if it is -1; to 2e-7 where |t| < 0.42."""
    s = sign * t * t
    return t + t * s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11 + s * (1 / 13))))))


@bare
def _log(value: Lanes) -> Lanes:
    power, exponent = octave(value * math.sqrt(2))
    return exponent * math.log(2) + 2.0 * _odd_series((value - power) / (value + power), 1.0)


@bare
def _angle(real: Lanes, imaginary: Lanes) -> Lanes:
    """The argument, from -pi / 2 to 3 pi / 2."""
    a, b = magnitude(real), magnitude(imaginary)
    low, high = if_less(a, b, a, b), if_less(a, b, b, a) + 1e-30
    angle = 2.0 * _odd_series(low / (high + root(low * low + high * high + 1e-37)), -1.0)
    angle = if_less(a, b, math.pi / 2 - angle, angle)
    angle = if_less(imaginary, 0.0, 0.0 - angle, angle)
    return if_less(real, 0.0, math.pi - angle, angle)


@bare
def _exact(table: Array, place: Place, dx: Lanes, dy: Lanes, dz: Lanes) -> Vector:
    """A point on the panel counts as being on the side of its normal."""
    x, y, height = _times(table, place, AXES, _THREE, _ONE, dx, dy, dz)
    square, clear = height * height, magnitude(height)
    ax, ay = field(table, place, CORNERS) - x, field(table, place, CORNERS + 1) - y
    a = root(ax * ax + ay * ay + square)
    u = v = imaginary = spread(np.float32(0))
    real = spread(np.float32(1))
    for corner in range(4):
        own, following = CORNERS + 5 * corner, CORNERS + 5 * ((corner + 1) % 4)
        bx, by = field(table, place, following) - x, field(table, place, following + 1) - y
        b, length = root(bx * bx + by * by + square), field(table, place, own + 2)
        short = a + b - length
        line = _log((a + b + length) / if_less(short, 1e-7, 1e-7, short))
        u, v = u + field(table, place, own + 3) * line, v + field(table, place, own + 4) * line
        swept, along = ax * by - ay * bx, a * b + ax * bx + ay * by + square + clear * (a + b)
        real, imaginary = real * along - imaginary * swept, real * swept + imaginary * along
        ax, ay, a = bx, by, b
    scale = field(table, place, RADIUS) * (0.25 / math.pi)
    u, v, w = u * scale, v * scale, if_less(height, 0.0, -2.0, 2.0) * _angle(real, imaginary) * scale
    return _times(table, place, AXES, _ONE, _THREE, u, v, w)


@bare
def velocity(table: Array, place: Place, x: Lanes, y: Lanes, z: Lanes) -> Vector:
    """Of unit source strength."""
    dx, dy, dz = x - field(table, place, 0), y - field(table, place, 1), z - field(table, place, 2)
    square, near = dx * dx + dy * dy + dz * dz, field(table, place, NEAR)
    i2 = 1.0 / square
    i3, radial = i2 * root(i2), field(table, place, FLUX)
    if not any_less(square, VERY_FAR * near):
        return radial * i3 * dx, radial * i3 * dy, radial * i3 * dz
    qx, qy, qz = _times(table, place, SHAPE, _THREE, _ONE, dx * i2, dy * i2, dz * i2)
    radial += 2.5 * (qx * dx + qy * dy + qz * dz) * i2
    u, v, w = i3 * (radial * dx - qx), i3 * (radial * dy - qy), i3 * (radial * dz - qz)
    if not any_less(square, near):
        return u, v, w
    a, b, c = _exact(table, place, dx, dy, dz)
    return if_less(square, near, a, u), if_less(square, near, b, v), if_less(square, near, c, w)


@kernel
def add_block(
    points: Array, rows: tuple[Array, Array, Array], table: Array, images: Array, columns: Array, out: Array
) -> None:
    """out[i, columns[j]] += row i of a sparse matrix, times the velocity of panel j at the points (n, 3), flattened.

    rows: that matrix, as its rows' starts, its columns and its entries.
    """
    starts, parts, weights = rows
    found, zero = np.empty((len(points), 3, FLOATS), np.float32), spread(np.float32(0))
    sums = np.empty(FLOATS, np.float32)
    for block in range(len(table)):
        for p in range(len(points)):
            u = v = w = zero
            for n in range(len(images)):
                y, z = points[p, 1] * images[n, 0] + images[n, 1], points[p, 2] * images[n, 2] + images[n, 3]
                a, b, c = velocity(table, (block, None), spread(points[p, 0]), spread(y), spread(z))
                u, v, w = u + a, v + images[n, 0] * b, w + images[n, 2] * c
            store(found, FLOATS * 3 * p, u)
            store(found, FLOATS * (3 * p + 1), v)
            store(found, FLOATS * (3 * p + 2), w)
        first = FLOATS * block
        for i in range(len(out)):
            row = zero
            for k in range(starts[i], starts[i + 1]):
                row += weights[k] * load(found, FLOATS * parts[k])
            store(sums, 0, row)
            for j in range(min(FLOATS, len(columns) - first)):
                out[i, columns[first + j]] += sums[j]


@kernel
def add_leaks(
    points: Array, areas: Array, table: Array, normals: Array, images: Array, found: Array, true: Array
) -> None:
    """How much of each panel's outflow passes out through all of them: as their centroids find it, and truly.

    points, areas (n, 3): those centroids, and the vector areas. normals (blocks, 3, 16): zero in any spare lanes.
    found (blocks, 16) gets the flow itself. true (n) comes as ones, and gets its share, by the solid angles.
    """
    for block in range(len(table)):
        place, outflow = (block, None), spread(np.float32(0))
        nx, ny, nz = field(normals, place, 0), field(normals, place, 1), field(normals, place, 2)
        for p in range(len(points)):
            angles = spread(np.float32(0))
            for n in range(len(images)):
                y, z = points[p, 1] * images[n, 0] + images[n, 1], points[p, 2] * images[n, 2] + images[n, 3]
                u, v, w = velocity(table, place, spread(points[p, 0]), spread(y), spread(z))
                outflow += areas[p, 0] * u + areas[p, 1] * images[n, 0] * v + areas[p, 2] * images[n, 2] * w
                angles += nx * u + ny * v + nz * w
            true[p] -= total(angles)
        store(found, FLOATS * block, outflow)
