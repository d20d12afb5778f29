"""Points to pixels: project, count ink into a grid, and tone-map the grid to opacities."""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

_FULL_INK = 255  # from one point at the front
_COVERAGE = 0.2  # the share of the picture that dots may cover before they shrink
_MOST_EXACT_DOTS = 60_000  # beyond this, dots are centred on their pixels
_PIXEL_RADIUS = 0.6  # a dot this small is drawn as one pixel
_TONES = 4096
_BATCH = 2048


def rasterise(
    points: Array,
    projection: Floats,
    size: tuple[int, int],
    room: float,
    largest: float,
    share: float,
) -> Array:
    """The opacity, 0 to 255, of each pixel of a (width, height) grid; row 0 is at the bottom.

    `points` is float32 with a row for each coordinate. The rows of `projection` take (x, y, z, 1)
    to a pixel column, a pixel row, and a brightness from 0 to 1. Dots have the radius `largest`
    until they would crowd their `share` of an area of `room` pixels. Points that coincide do not
    crowd it, so a short cycle or a plane seen edge-on stays bold however many points it holds.
    """
    width, height = size
    ink = np.zeros(width * height + 1, np.uint32)  # the extra cell catches what misses the grid
    x, y, z = (np.ascontiguousarray(points[axis]) for axis in (0, 1, -1))
    rows = (projection * [[1], [1], [_FULL_INK]]).astype(np.float32)
    _ink_pixels(x, y, z, rows, width, height, ink)
    occupied = int(np.count_nonzero(ink[:-1]))
    dotted = 0 < occupied * math.pi * _PIXEL_RADIUS**2 < _COVERAGE * share * room
    if dotted:
        cells = np.flatnonzero(ink[:-1])
        spread = room  # groups that share a picture must share a dot size too
        if share == 1:
            spread = min(room, 1.5 * _area_covered(cells, width, round(6 * largest) + 1))
        radius = math.sqrt(_COVERAGE * share * spread / (math.pi * occupied))
        radius = min(max(radius, _PIXEL_RADIUS), largest)
        if len(x) > _MOST_EXACT_DOTS:
            amounts = ink[cells] / max(ink[cells].max(initial=0) / 2**20, 1)  # cannot overflow
            x, y, z = np.array([cells % width + 0.5, cells // width + 0.5, amounts], np.float32)
            rows = np.eye(3, 4, dtype=np.float32)
        ink[:] = 0
        _ink_dots(x, y, z, rows, width, height, radius, ink)
    # The ink round a typical point is given a middle tone, so an even cloud never saturates.
    # Where most of the picture is empty there is structure, and it is drawn more strongly.
    typical = max(_typical_ink(ink[:-1]), _FULL_INK)
    strength = 0.8 + max(1.3 * _FULL_INK / typical, 2.2 * max(1 - 2 * occupied / (share * room), 0))
    relative = np.arange(_TONES) * (8 / _TONES)
    tones = (255 * -np.expm1(-strength * relative**0.9)).astype(np.uint8)
    lone_point = 0.6 if dotted else 0.3  # stays visible beside any crowd
    opacity = np.empty(width * height, np.uint8)
    _tone_map(ink, tones, _TONES / (8 * typical), lone_point, opacity)
    return opacity.reshape(height, width)


def _area_covered(cells: Array, width: int, tile: int) -> float:
    """The area that these pixels would fill if all were as crowded as a typical one."""
    counts = np.bincount(cells // width // tile * (width // tile + 1) + cells % width // tile)
    return tile**2 * len(cells) ** 2 / float(np.square(counts).sum())


@kernel
def _apply(rows: Array, row: int, x: float, y: float, z: float) -> float:
    return rows[row, 0] * x + rows[row, 1] * y + rows[row, 2] * z + rows[row, 3]


@kernel
def _ink_pixels(
    x: Array, y: Array, z: Array, rows: Array, width: int, height: int, ink: Array
) -> None:
    cells, amounts = np.empty(_BATCH, np.uint32), np.empty(_BATCH, np.uint32)
    right, top = np.float32(width), np.float32(height)
    for start in range(0, len(x), _BATCH):
        xs, ys, zs = x[start : start + _BATCH], y[start : start + _BATCH], z[start : start + _BATCH]
        for i in range(len(xs)):  # apart from the counting, so that it vectorises
            column, row = _apply(rows, 0, xs[i], ys[i], zs[i]), _apply(rows, 1, xs[i], ys[i], zs[i])
            visible = (column >= 0) & (column < right) & (row >= 0) & (row < top)
            cells[i] = np.int32(row) * width + np.int32(column) if visible else width * height
            amounts[i] = np.int32(_apply(rows, 2, xs[i], ys[i], zs[i]))
        for i in range(len(xs)):
            ink[cells[i]] += amounts[i]


@kernel
def _ink_dots(
    x: Array, y: Array, z: Array, rows: Array, width: int, height: int, radius: float, ink: Array
) -> None:
    reach = radius + 0.5
    for i in range(len(x)):
        across, up = _apply(rows, 0, x[i], y[i], z[i]), _apply(rows, 1, x[i], y[i], z[i])
        if not (-reach < across < width + reach and -reach < up < height + reach):
            continue
        amount = _apply(rows, 2, x[i], y[i], z[i])
        for row in range(max(int(up - radius), 0), min(int(up + radius) + 1, height)):
            for column in range(max(int(across - radius), 0), min(int(across + radius) + 1, width)):
                distance = math.sqrt((column + 0.5 - across) ** 2 + (row + 0.5 - up) ** 2)
                ink[row * width + column] += int(amount * min(max(reach - distance, 0), 1))


@kernel
def _typical_ink(ink: Array) -> float:
    """The mean ink of a pixel, weighted by its ink."""
    total = squares = np.uint64(0)
    for i in range(len(ink)):
        total += np.uint64(ink[i])
        squares += np.uint64(ink[i]) * np.uint64(ink[i])
    return squares / total if total else 0.0


@kernel
def _tone_map(ink: Array, tones: Array, scale: float, lone_point: float, opacity: Array) -> None:
    per_ink, floor = np.float32(scale), np.float32(lone_point)
    for i in range(len(opacity)):
        amount = np.float32(ink[i])
        tone = tones[np.uint32(min(amount * per_ink, np.float32(_TONES - 1)))]
        opacity[i] = max(tone, np.uint8(min(amount, np.float32(_FULL_INK)) * floor))
