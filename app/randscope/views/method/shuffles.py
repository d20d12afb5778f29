"""A shuffle swap by swap: the row before each step, the places on offer, and the one picked."""

import numpy as np

from randscope.core.text import counted
from randscope.core.types import Array
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Label, Line, Mark, Panel, Picture, segments
from randscope.samplers.shuffles import Shuffle, Swaps
from randscope.views.cells import cell_borders
from randscope.views.method.draws import DrawsTrack, Explanation

_FAIR = "Each place picks among itself and those before it, so there is one way to each order."
_LESSONS = {
    "fisher-yates": _FAIR,
    "native": _FAIR,
    "naive": "Each place picks among all n, and nⁿ ways cannot be shared evenly among n! orders.",
    "sattolo": "No place may pick itself, so no item ever ends where it began.",
    "comparator": "An item moves back only while the coin says so, and so stays near its start.",
}
_MOST_SPELLED = 14  # items of a row


def explain(sampler: Shuffle, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    area, n = page.plot(cell), sampler.n
    x = Axis("place", 0.5, n + 0.5, whole=True)
    if not track.count:
        y = _step_axis(sampler.width)
        return Explanation(
            [Panel(area, x, y, _items(np.arange(n)[None], sampler.width + 1, page, area))], ""
        )
    swaps = sampler.last_swaps(track.last_run)
    total = len(swaps.places)
    done = track.steps_shown(total)
    swaps = Swaps(*(part[:done] for part in swaps))
    rows = _rows(n, swaps)
    places, offered = np.arange(n), np.zeros((total + 1, n), np.uint8)
    offered[:done] = 60 * ((places >= swaps.lows[:, None]) & (places < swaps.highs[:, None]))
    result = np.zeros_like(offered)
    result[done] = 80
    room = min(area.width / n, area.height / (total + 1))
    size, steps = float(np.clip(0.86 * room / page.weight, 3, 30)), 1 + np.arange(done)
    numbers = _items(rows, total + 1, page, area)
    marks: list[Mark] = [
        Picture(offered, label="may be picked"),
        Picture(result, color="green", label="result" if done == total else "so far"),
    ]
    if room > 8:
        moved = swaps.places != swaps.picks
        level = steps[moved] + (0.42 if numbers else 0)  # clear of the numbers
        here, there = swaps.places[moved] + 1, swaps.picks[moved] + 1
        marks += cell_borders([(0.5, 0.5), (n + 0.5, total + 1.5)], n, total + 1)
        marks.append(Line(*segments(here, level, there, level), color="orange"))
    marks += [
        Dots(swaps.picks + 1, steps, size, color="orange", opacity=0.6, label="picked"),
        Dots(swaps.places + 1, steps, size, hollow=True, color="text", label="its turn"),
        *numbers,
    ]
    fair_by_luck = n == 2 and sampler.method in ("naive", "comparator")
    return Explanation(
        [Panel(area, x, _step_axis(total), marks)],
        _story(sampler, swaps, rows, total, track.count),
        moral="With two items even this is fair." if fair_by_luck else _LESSONS[sampler.method],
    )


def _step_axis(steps: int) -> Axis:
    names = (*map(str, range(steps + 1)), "end") if steps <= _MOST_SPELLED else ()
    return Axis("step", 0.5, steps + 1.5, whole=True, flipped=True, names=names)


def _rows(n: int, swaps: Swaps) -> Array:
    """The row before each swap, and after the last."""
    rows = np.tile(np.arange(n, dtype=np.int16), (len(swaps.places) + 1, 1))
    for step, (i, j) in enumerate(zip(swaps.places.tolist(), swaps.picks.tolist(), strict=True)):
        rows[step + 1] = rows[step]
        rows[step + 1, i], rows[step + 1, j] = rows[step, j], rows[step, i]
    return rows


def _items(rows: Array, capacity: int, page: Page, area: Rect) -> list[Mark]:
    """The items' numbers, if there is room for them."""
    room = min(area.width / rows.shape[1] / 1.4, area.height / capacity) / page.em
    if room < 0.9:
        return []
    return [
        Label(place + 1, step + 1, str(item), size=min(0.75 * room, 1.15), color="text")
        for (step, place), item in np.ndenumerate(rows)
    ]


def _story(sampler: Shuffle, swaps: Swaps, rows: Array, total: int, count: int) -> str:
    done = len(swaps.places)
    if done == total:
        row = rows[-1, ::-1] if sampler.backwards else rows[-1]
        reading = ", read from the back" if sampler.backwards else ""
        return f"Shuffle {count:,}, after {counted(total, 'step')}{reading}:  {_spelled(row)}"
    if not done:
        return f"Shuffle {count:,} starts in order:  {_spelled(rows[0])}"
    place, pick, low, high = (int(part[-1]) for part in swaps)
    outcome = "itself, so nothing moves" if pick == place else f"place {pick + 1}, and they swap"
    return (
        f"Step {done} of {total}: among places {low + 1} to {high}, place {place + 1} picks "
        f"{outcome}:  {_spelled(rows[-1])}"
    )


def _spelled(row: Array) -> str:
    return "\xa0".join(map(str, row[:_MOST_SPELLED].tolist())) + "\xa0…" * (
        len(row) > _MOST_SPELLED
    )
