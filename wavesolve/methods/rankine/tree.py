"""Panels and points, laid out for the kernels that sum the panels' flow."""

import math

import numpy as np

from wavesolve.arrays import Array
from wavesolve.kernels.lanes import FLOATS

_NEAR = 3.0  # radii from a panel's centroid, inside which its integral is taken exactly


def panel_fields(corners: Array) -> Array:
    """As kernels/panel_flow.py has them, (fields, n), for corners (n, 4, 3) that are drawn onto their mean planes."""
    corners = np.ascontiguousarray(corners.transpose(1, 2, 0))
    middle, first = corners.mean(0), corners[2] - corners[0]
    normal = np.cross(first, corners[3] - corners[1], axis=0)
    first, normal = first / np.linalg.norm(first, axis=0), normal / np.linalg.norm(normal, axis=0)
    second = np.cross(normal, first, axis=0)
    # In its own plane a panel is a polygon of complex numbers, and its moments are sums over its edges.
    start = ((corners - middle) * first).sum(1) + 1j * ((corners - middle) * second).sum(1)
    end = np.roll(start, -1, 0)
    fan = (start.conj() * end).imag / 2
    area = fan.sum(0)
    centroid = (fan * (start + end)).sum(0) / (3 * area)
    start, end = start - centroid, end - centroid
    fan = (start.conj() * end).imag / 12
    polar = (fan * (np.abs(start) ** 2 + (start.conj() * end).real + np.abs(end) ** 2)).sum(0)
    lopsided = (fan * (start**2 + start * end + end**2)).sum(0)
    axis = first - 1j * second
    shape = (
        1.5 * (lopsided * axis[:, None] * axis).real
        + polar * (np.eye(3)[:, :, None] - 3 * normal[:, None] * normal) / 2
    )
    radius, length = np.abs(start).max(0), np.abs(end - start)
    outward = -1j * (end - start) / np.maximum(length, 1e-300)
    edges = np.stack([start.real / radius, start.imag / radius, length / radius, outward.real, outward.imag], 1)
    fields = [
        middle + (centroid * axis).real,
        area / (4 * math.pi),
        (_NEAR * radius) ** 2,
        shape.reshape(9, -1) / (4 * math.pi),
        np.vstack([first, second, normal]) / radius,
        radius,
        edges.reshape(20, -1),
    ]
    return np.vstack(fields, dtype=np.float32)


def in_blocks(values: Array, order: Array) -> Array:
    """values (fields, n), in this order, as (blocks, fields, 16). The last one fills up the last block."""
    padded = np.append(order, np.full(-len(order) % FLOATS, order[-1]))
    return np.ascontiguousarray(values.take(padded, axis=1).reshape(len(values), -1, FLOATS).transpose(1, 0, 2))


def halved(points: Array) -> tuple[Array, Array]:
    """The order of points (3, n) when they are halved across their longest side, again and again, down to blocks.

    Also returns the nodes of that tree, as kernels/tree.py has them.
    """
    order, edges = np.arange(points.shape[1]), np.array([0, math.ceil(points.shape[1] / FLOATS)])
    levels, count = [edges[None]], 1
    nodes = []
    while True:
        first, last = levels[-1].T
        split = last - first > 1
        nodes.append(np.column_stack([first, last, split * (count + 2 * np.cumsum(split) - 2)]))
        if not split.any():
            return order, np.vstack(nodes)
        starts = FLOATS * edges[:-1]
        sides = np.maximum.reduceat(points, starts, axis=1) - np.minimum.reduceat(points, starts, axis=1)
        part = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(order)))
        along = points.ravel().take(len(order) * sides.argmax(0)[part] + np.arange(len(order)))
        sorting = np.argsort(along + part * (2.0 * np.ptp(along) + 1), kind="stable")
        order, points = order.take(sorting), points.take(sorting, axis=1)
        middle = (first + last)[split] // 2
        levels.append(np.column_stack([first[split], middle, middle, last[split]]).reshape(-1, 2))
        edges, count = np.union1d(edges, middle), count + 2 * len(middle)
