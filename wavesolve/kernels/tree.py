"""The velocity of many source panels, by a tree (Barnes and Hut 1986): a far cluster acts through its moments.

The table and the images are as in panel_flow.py, and each block of the table is a leaf. nodes (n, 3): the first block
of each cluster, the one after its last, and its first child, whose sibling follows it; a leaf has none.

With d from a cluster's centre and e its direction, the potential is -(P0 / r + P1(e) / r^2 + ... + P3(e) / r^4), where
each P is a harmonic polynomial. A cluster keeps the coefficients of P0 and of the others' gradients.
"""

import numpy as np

from wavesolve.kernels.jit import Array, bare, kernel
from wavesolve.kernels.lanes import FLOATS, Lanes, any_less, field, if_less, lane, load, root, spread, store, total
from wavesolve.kernels.panel_flow import FLUX, RADIUS, SHAPE, Vector, velocity

_REACH, _P0, _P1, _P2, _P3, CLUSTER = 3, 4, 5, 8, 17, 35  # after its centre: the square of the distance that is far
_X, _Y, _Z = np.arange(3)


@bare
def _apart(table: Array, block: int, cluster: Array) -> Vector:
    place = block, None
    return field(table, place, 0) - cluster[0], field(table, place, 1) - cluster[1], field(table, place, 2) - cluster[2]


@bare
def _bound(table: Array, first: int, last: int, far: float, cluster: Array) -> None:
    """Its centre and its reach."""
    for axis in range(3):
        sums = spread(np.float32(0))
        for block in range(first, last):
            sums += field(table, (block, None), axis)
        cluster[axis] = total(sums) / (FLOATS * (last - first))
    furthest = spread(np.float32(0))
    for block in range(first, last):
        x, y, z = _apart(table, block, cluster)
        distance = root(x * x + y * y + z * z) + field(table, (block, None), RADIUS)
        furthest = if_less(furthest, distance, distance, furthest)
    for n in range(FLOATS):
        cluster[_REACH] = max(cluster[_REACH], (far * lane(furthest, n)) ** 2)


@bare
def _add(sums: Array, number: int, value: Lanes) -> None:
    store(sums, FLOATS * number, load(sums, FLOATS * number) + value)


@bare
def _expand(moments: Array, cluster: Array) -> None:
    """moments: the zeroth; the first (3) from 1; the second (3, 3) from 4; the third (3, 3, 3) from 13."""
    cluster[_P0], place = moments[0], _P3
    for i in range(3):
        cluster[_P1 + i] = moments[1 + i]
        for j in range(3):
            cluster[_P2 + 3 * i + j] = 3 * moments[4 + 3 * i + j] - (i == j) * (moments[4] + moments[8] + moments[12])
        for j in range(3):
            for k in range(j, 3):
                value = 5 * moments[13 + 9 * i + 3 * j + k]
                for n in range(3):
                    trace = 13 + 12 * n
                    value -= (i == j) * moments[trace + k] + (i == k) * moments[trace + j]
                    value -= (j == k) * moments[trace + i]
                cluster[place] = (1.5 if j == k else 3.0) * value
                place += 1


@kernel
def gather(table: Array, strengths: Array, nodes: Array, far: float, clusters: Array) -> None:
    """Fill clusters (nodes, CLUSTER), which come as zeros. far: in a cluster's radii."""
    sums, moments = np.empty((40, FLOATS), np.float32), np.empty(40)
    for node in range(len(nodes)):
        cluster = clusters[node]
        _bound(table, nodes[node, 0], nodes[node, 1], far, cluster)
        sums.fill(0)
        for block in range(nodes[node, 0], nodes[node, 1]):
            place, d, strength = (block, None), _apart(table, block, cluster), load(strengths, FLOATS * block)
            flux, third = strength * field(table, place, FLUX), strength * (1 / 3)
            store(sums, 0, load(sums, 0) + flux)
            for i in range(3):
                _add(sums, 1 + i, flux * d[i])
                for j in range(3):
                    second = flux * d[i] * d[j] + third * field(table, place, SHAPE + 3 * i + j)
                    _add(sums, 4 + 3 * i + j, second)
                    for k in range(3):
                        own = field(table, place, SHAPE + 3 * i + k) * d[j]
                        own += field(table, place, SHAPE + 3 * j + k) * d[i]
                        _add(sums, 13 + 9 * i + 3 * j + k, second * d[k] + third * own)
        for n in range(40):
            moments[n] = total(load(sums, FLOATS * n))
        _expand(moments, cluster)


@bare
def _gradients(
    c: Array, node: int, axis: np.integer, x: Lanes, y: Lanes, z: Lanes, inverse: Lanes
) -> tuple[Lanes, Lanes]:
    """Along one axis: the sum of the gradients of Pn / r^n, and that of each times (2n + 1) / n."""
    a, b, first = _P2 + 3 * axis, _P3 + 6 * axis, c[node, _P1 + axis]
    second = c[node, a] * x + c[node, a + 1] * y + c[node, a + 2] * z
    third = c[node, b] * (x * x) + c[node, b + 1] * (x * y) + c[node, b + 2] * (x * z)
    third = (third + c[node, b + 3] * (y * y) + c[node, b + 4] * (y * z) + c[node, b + 5] * (z * z)) * inverse
    return (first + (second + third) * inverse), (np.float32(3) * first + (2.5 * second + 7 / 3 * third) * inverse)


@bare
def _from_afar(clusters: Array, node: int, dx: Lanes, dy: Lanes, dz: Lanes, square: Lanes) -> Vector:
    i2 = 1.0 / square
    inverse = root(i2)
    x, y, z = dx * inverse, dy * inverse, dz * inverse
    u, a = _gradients(clusters, node, _X, x, y, z, inverse)
    v, b = _gradients(clusters, node, _Y, x, y, z, inverse)
    w, c = _gradients(clusters, node, _Z, x, y, z, inverse)
    radial = clusters[node, _P0] + (a * x + b * y + c * z) * inverse
    return (radial * x - u * inverse) * i2, (radial * y - v * inverse) * i2, (radial * z - w * inverse) * i2


@kernel
def velocities(
    groups: Array, table: Array, strengths: Array, nodes: Array, clusters: Array, images: Array, out: Array
) -> None:
    """At compact groups of points. They and `out` are (groups, 3, 16)."""
    waiting, zero = np.empty(64, np.int64), spread(np.float32(0))
    for group in range(len(groups)):
        at, whole_u, whole_v, whole_w = 3 * FLOATS * group, zero, zero, zero
        for n in range(len(images)):
            x = load(groups, at)
            y = load(groups, at + FLOATS) * images[n, 0] + images[n, 1]
            z = load(groups, at + 2 * FLOATS) * images[n, 2] + images[n, 3]
            u, v, w, count, waiting[0] = zero, zero, zero, 1, 0
            while count:
                count -= 1
                node = waiting[count]
                dx, dy, dz = x - clusters[node, 0], y - clusters[node, 1], z - clusters[node, 2]
                square = dx * dx + dy * dy + dz * dz
                if not any_less(square, clusters[node, _REACH]):
                    a, b, c = _from_afar(clusters, node, dx, dy, dz, square)
                    u, v, w = u + a, v + b, w + c
                elif nodes[node, 2]:
                    waiting[count], waiting[count + 1], count = nodes[node, 2], nodes[node, 2] + 1, count + 2
                else:
                    for j in range(FLOATS):
                        a, b, c = velocity(table, (nodes[node, 0], j), x, y, z)
                        strength = strengths[FLOATS * nodes[node, 0] + j]
                        u, v, w = u + strength * a, v + strength * b, w + strength * c
            whole_u, whole_v, whole_w = whole_u + u, whole_v + images[n, 0] * v, whole_w + images[n, 2] * w
        store(out, at, whole_u)
        store(out, at + FLOATS, whole_v)
        store(out, at + 2 * FLOATS, whole_w)
