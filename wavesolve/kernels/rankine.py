"""Potential and velocity of flat panels of unit source strength, G = -1 / (4 pi r).

Near a panel the integral is exact (Hess and Smith 1964). Further off it is a source and a
quadrupole, in single precision and vectorised over the panels.

far (11, panels): centroid; area, and three times the traceless second moments xx, yy, zz, xy, xz, yz,
each over 4 pi; the square of the distance inside which the panel is near.
near (panels, 15): four corners and the normal.
images (n, 8): the field point goes to y * [0] + [1] and z * [2] + [3], and what is found there adds
to the potential and the velocity with the weights [4:8].
"""

import math

import numpy as np

from wavesolve.kernels.jit import Array, inline, kernel

_F = np.float32


@kernel
def exact_panel(x: float, y: float, z: float, p: Array) -> tuple[float, float, float, float]:
    """Potential and velocity. A point on the panel counts as being on the side of its normal."""
    nx, ny, nz = p[12], p[13], p[14]
    ax, ay, az = p[9] - x, p[10] - y, p[11] - z
    a = math.sqrt(ax * ax + ay * ay + az * az)
    height = -(ax * nx + ay * ny + az * nz)
    side = -1.0 if height < -1e-9 * a else 1.0
    potential = u = v = w = imaginary = 0.0
    real = 1.0
    for corner in range(4):
        bx, by, bz = p[3 * corner] - x, p[3 * corner + 1] - y, p[3 * corner + 2] - z
        b = math.sqrt(bx * bx + by * by + bz * bz)
        ex, ey, ez = bx - ax, by - ay, bz - az
        length = math.sqrt(ex * ex + ey * ey + ez * ez)
        if length > 0:
            mx, my, mz = ey * nz - ez * ny, ez * nx - ex * nz, ex * ny - ey * nx
            line = math.log((a + b + length) / max(a + b - length, 1e-14 * length)) / length
            swept = ax * mx + ay * my + az * mz
            potential += swept * line
            u, v, w = u + mx * line, v + my * line, w + mz * line
            # Half the solid angle of each edge's triangle is an argument; their sum is that of a product.
            along = a * b + ax * bx + ay * by + az * bz + abs(height) * (a + b)
            real, imaginary = real * along - imaginary * swept, real * swept + imaginary * along
        ax, ay, az, a = bx, by, bz, b
    half = math.atan2(imaginary, real)
    solid = 2 * side * (half + 2 * math.pi if half < -1 else half)
    scale = 0.25 / math.pi
    return (
        scale * (height * solid - potential),
        scale * (u + nx * solid),
        scale * (v + ny * solid),
        scale * (w + nz * solid),
    )


@inline
def _add_far(x: _F, y: _F, z: _F, far: Array, image: Array, row: Array, close: Array) -> None:
    w0, w1, w2, w3 = _F(image[4]), _F(image[5]), _F(image[6]), _F(image[7])
    potential, u, v, w = row[0], row[1], row[2], row[3]
    cx, cy, cz, area, reach = far[0], far[1], far[2], far[3], far[10]
    xx, yy, zz, xy, xz, yz = far[4], far[5], far[6], far[7], far[8], far[9]
    for j in range(len(cx)):
        dx, dy, dz = x - cx[j], y - cy[j], z - cz[j]
        square = dx * dx + dy * dy + dz * dz
        close[j] = square - reach[j]
        inverse = _F(1) / np.sqrt(square) if square >= reach[j] else _F(0)
        i2 = inverse * inverse
        qx = (xx[j] * dx + xy[j] * dy + xz[j] * dz) * i2
        qy = (xy[j] * dx + yy[j] * dy + yz[j] * dz) * i2
        qz = (xz[j] * dx + yz[j] * dy + zz[j] * dz) * i2
        second = (qx * dx + qy * dy + qz * dz) * i2
        radial, i3 = area[j] + _F(2.5) * second, inverse * i2
        potential[j] -= w0 * inverse * (area[j] + _F(0.5) * second)
        u[j] += w1 * i3 * (radial * dx - qx)
        v[j] += w2 * i3 * (radial * dy - qy)
        w[j] += w3 * i3 * (radial * dz - qz)


@kernel
def _influence(point: Array, far: Array, near: Array, images: Array, row: Array, close: Array) -> None:
    """Fill row (4, panels) with the potential and velocity at one point."""
    row[:] = 0
    count = len(near)
    for image in images:
        x, y, z = point[0], point[1] * image[0] + image[1], point[2] * image[2] + image[3]
        _add_far(_F(x), _F(y), _F(z), far, image, row, close)
        for start in range(0, count, 64):
            block, found = close[start : start + 64], 0
            for j in range(len(block)):
                found += block[j] < 0
            for j in range(start, start + len(block) if found else start):
                if close[j] < 0:
                    values = exact_panel(x, y, z, near[j])
                    for part in range(4):
                        row[part, j] += image[4 + part] * values[part]


@kernel
def fill(points: Array, mixes: Array, far: Array, near: Array, images: Array, out: Array, first: int) -> None:
    """out[m, first + i] = mixes[i, m] . (potential, u, v, w), of each panel at point i."""
    row, close = np.empty((4, len(near)), _F), np.empty(len(near), _F)
    potential, u, v, w = row[0], row[1], row[2], row[3]
    for i in range(len(points)):
        _influence(points[i], far, near, images, row, close)
        for m in range(mixes.shape[1]):
            a, b, c, d = _F(mixes[i, m, 0]), _F(mixes[i, m, 1]), _F(mixes[i, m, 2]), _F(mixes[i, m, 3])
            target = out[m, first + i]
            for j in range(len(near)):
                target[j] = a * potential[j] + b * u[j] + c * v[j] + d * w[j]


@kernel
def fill_dipoles(points: Array, normals: Array, far: Array, near: Array, images: Array, out: Array) -> None:
    """out[i, j] = -normals[:, j] . velocity: the potential of a sheet of normal dipoles."""
    row, close = np.empty((4, len(near)), _F), np.empty(len(near), _F)
    for i in range(len(points)):
        _influence(points[i], far, near, images, row, close)
        for j in range(len(near)):
            out[i, j] = -(normals[0, j] * row[1, j] + normals[1, j] * row[2, j] + normals[2, j] * row[3, j])


@kernel
def apply(points: Array, strength: Array, far: Array, near: Array, images: Array, out: Array) -> None:
    """out[i] = potential and velocity of all the panels, with the given source strengths."""
    row, close = np.empty((4, len(near)), _F), np.empty(len(near), _F)
    for i in range(len(points)):
        _influence(points[i], far, near, images, row, close)
        for part in range(4):
            values, total = row[part], 0.0
            for j in range(len(near)):
                total += values[j] * strength[j]
            out[i, part] = total
