"""Tells the kind of some values: as the options say, or else as they look."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, listed, number, quoted, whole
from randscope.core.types import Array
from randscope.data.block import fits_64_bits
from randscope.data.dataset import LARGEST_OWN_SCALE, Interpretation
from randscope.data.integers import Bounds, round_range, without_strays, word_with_dead_bits
from randscope.data.measurements import (
    fit_small_counts,
    has_favourite,
    in_round_steps,
    is_frayed,
    taper,
)
from randscope.data.options import GIVE_RANGE, Options
from randscope.data.points import AS_POINTS, INDEPENDENT_COLUMNS, are_points
from randscope.data.scales import Integers, Samples, Uniforms
from randscope.data.shapes import are_draws, sorted_places
from randscope.data.survey import ENOUGH, Survey
from randscope.data.table import Origin
from randscope.generators.base import DOUBLE_GRID

_CLEAR_TAPER = 2.0  # in log-likelihood
_NAMED_SYMBOLS = 6
_DICE = (4, 6, 8, 12, 20)
_WORDS_LESS_ONE = ((0, 254), (0, 65_534))  # nobody means these ranges: they are off by one
_NO_OPTION = Remedy("use {}", "values", "auto")
_AS_SAMPLES = note(
    "they are taken to be equally likely",
    Remedy("use {} if they are counts or measurements", "values", "samples"),
)
_UNEVEN_DIE = "But they look uneven, which is a fault if they are rolls of one die."
_LOW_BITS_LOST = note(
    "these whole numbers are too large for the floats that hold them, so their low bits are lost",
    Remedy("to test those, give only integers that one 64-bit type can hold, and no NaN"),
)


class _Range(NamedTuple):
    bounds: Bounds
    notes: tuple[Message, ...] = ()
    proviso: str = ""


def interpret(survey: Survey, head: Array, origin: Origin, options: Options) -> Interpretation:
    """`head` is the first values, enough to show what the rows are."""
    kind, width = options.values, origin.width
    rows = head[: len(head) // width * width].reshape(-1, width)
    if kind in ("points", "draws") and width < 2:
        raise InputError(f"{kind} need several values to a row", remedies=[_NO_OPTION])
    if kind == "auto" and width > 1 and origin.kind is None:
        if not origin.labels and are_points(origin.names, rows):
            kind = "points"
        elif are_draws(rows):
            kind = "draws"
    if kind == "points" and not origin.labels:
        return _points(survey, origin, options)
    if kind == "draws":
        return _draws(survey, rows, origin, options)
    may_be_points = kind == "auto" and width in (2, 3) and not (survey.whole or origin.kind)
    if question := origin.question:
        remedies = [*question.message.remedies, *[AS_POINTS] * may_be_points]
        raise InputError(question.message.text, choices=question.choices, remedies=remedies)
    meaning = single_values(survey, origin, options)
    offer = (INDEPENDENT_COLUMNS,) * may_be_points
    return replace(meaning, other_readings=offer + meaning.other_readings)


def single_values(survey: Survey, origin: Origin, options: Options) -> Interpretation:
    kind, bounds = options.values, options.bounds()
    if origin.labels:
        return _symbols(origin.labels, kind)
    if kind == "uniforms":
        return _uniforms(survey, allows_one=True)
    if kind == "samples" or (kind == "auto" and origin.kind == "samples" and not bounds):
        return _samples(survey)
    if bounds:
        return _integers(bounds)
    if kind != "integers" and _lost_low_bits(survey):
        return replace(_samples(survey), notes=(_LOW_BITS_LOST,))
    if kind == "integers" or (survey.count and survey.whole and _fit_a_word(survey)):
        return _whole_numbers(survey, origin, may_be_counts=kind != "integers")
    if not survey.in_unit_interval:
        return _samples(survey)
    # A hump that keeps well inside the interval is a measurement that happens to be small.
    hump = taper(survey.ordered, whole=False) > _CLEAR_TAPER
    if hump and survey.high - survey.low < 0.93:
        other = Remedy("use {} if they should be even from 0 to 1", "values", "uniforms")
        return replace(_samples(survey), other_readings=(note("they form a hump", other),))
    return _uniforms(survey, allows_one=not origin.unrounded)


def _fit_a_word(survey: Survey) -> bool:
    return fits_64_bits(survey.low, survey.high)


def _lost_low_bits(survey: Survey) -> bool:
    return survey.whole and survey.beyond_precision and max(-survey.low, survey.high) <= 2**64


def _symbols(labels: tuple[str, ...], kind: str) -> Interpretation:
    if kind not in ("auto", "symbols", "draws", "tally"):
        cause = f"it holds symbols such as {quoted(labels[0], 20)}, and not {kind}"
        raise InputError(cause, remedies=[_NO_OPTION])
    names = [quoted(label, 12) for label in labels]
    which = listed(names) if len(names) <= _NAMED_SYMBOLS else f"{names[0]} to {names[-1]}"
    bounds = 0, len(labels) - 1
    phrase = f"symbols ({len(labels):,} different: {which})"
    return Interpretation("symbols", Integers(*bounds), phrase, bounds=bounds)


def _samples(survey: Survey) -> Interpretation:
    span = f" between {number(survey.low)} and {number(survey.high)}" if survey.count else ""
    return Interpretation("samples", Samples(), f"samples{span}")


def _uniforms(survey: Survey, allows_one: bool) -> Interpretation:
    grid, phrase = survey.grid, "uniforms"
    if grid < DOUBLE_GRID and grid.bit_count() == 1:
        phrase += f" of {counted(grid.bit_length() - 1, 'bit')}"
    elif grid < DOUBLE_GRID:
        phrase += f" to {counted(len(str(grid)) - 1, 'decimal')}"
    ones = note(f"exactly 1 occurs {counted(survey.ones, 'time')}; it is read as just below 1")
    other = note(
        "they are taken to be even from 0 to 1",
        Remedy("use {} if they follow another distribution", "values", "samples"),
    )
    return Interpretation(
        "uniforms",
        Uniforms(grid, allows_one),
        phrase,
        (ones,) if survey.ones and allows_one else (),
        (other,) if _plainly_uneven(survey.ordered) else (),
    )


def _plainly_uneven(ordered: Array) -> bool:
    """Whether sorted values are far from an even spread over [0, 1], and not by chance."""
    levels = (np.arange(len(ordered)) + 0.5) / max(len(ordered), 1)
    distance = np.abs(ordered.clip(0, 1) - levels).max(initial=0)
    steps = 0.5 / max(len(np.unique(ordered)), 1)
    return bool(distance > 0.05 + steps + 1.5 / math.sqrt(len(levels) + 1))


def _integers(bounds: Bounds, *notes: Message, inferred: bool = False) -> Interpretation:
    phrase = f"integers from {whole(bounds[0])} to {whole(bounds[1])}" + " (inferred)" * inferred
    return Interpretation("integers", Integers(*bounds), phrase, notes, bounds=bounds)


def _whole_numbers(survey: Survey, origin: Origin, may_be_counts: bool) -> Interpretation:
    if not (survey.count and _fit_a_word(survey)):
        return _integers((0, 2**64 - 1))
    core = without_strays(survey.ordered)
    tapering = taper(core, whole=True)
    if len(core) < len(survey.ordered) and core[-1] - core[0] < 3:  # rare events, or stray bits
        heights = np.bincount((core - core[0]).astype(int))
        tapering = math.inf if heights.min() < heights.max() / 4 and heights.min() else 0
    declared, notes = _declared_range(survey, origin)
    if declared:
        doubtful = may_be_counts and tapering > _CLEAR_TAPER
        return replace(_integers(declared), other_readings=(_AS_SAMPLES,) * doubtful)
    # Equally likely integers nearly always start at 0 or 1, so others need less evidence.
    bounds, more, proviso = _inferred_range(survey, survey.ordered if tapering else core)
    span = core[-1] - core[0]
    from_zero = 0 <= core[0] <= 1 + (5 * span / len(core) if span > 100 else 0)
    usual_start = from_zero or not more or _is_round(bounds)
    lumpy = not usual_start and _plainly_uneven((core - core[0] + 0.5) / (span + 1))
    if may_be_counts and in_round_steps(survey.ordered):
        other = note(
            "they come in round steps",
            Remedy("use {} if the numbers between them should occur too", "values", "integers"),
        )
        return replace(_samples(survey), other_readings=(other,))
    counts = tapering > _CLEAR_TAPER * from_zero or fit_small_counts(survey.ordered, core)
    uneven = lumpy or counts or is_frayed(survey.ordered, core)
    if may_be_counts and uneven and not has_favourite(survey.ordered):
        other = note(
            "they are uneven in the way of counts or measurements",
            Remedy("use {} if all should be equally likely", "values", "integers"),
        )
        like_a_die = _may_be_faces(survey.low, survey.high)
        return replace(_samples(survey), other_readings=(other,), proviso=_UNEVEN_DIE * like_a_die)
    fair_bits = bounds == (0, 1) and abs(core.mean() - 0.5) < 0.05 + 1.5 / math.sqrt(len(core))
    doubtful = bool(more) or (bounds[1] - bounds[0] < LARGEST_OWN_SCALE and not fair_bits)
    meaning = replace(_integers(bounds, *notes, *more, inferred=True), proviso=proviso)
    return replace(meaning, other_readings=(_AS_SAMPLES,) if doubtful and may_be_counts else ())


def _may_be_faces(least: float, most: float) -> bool:
    """Of a loaded die; one of six faces may not have come up at all."""
    return (least == 1 and most in _DICE) or (least, most) in ((2, 6), (1, 5))


def _is_round(bounds: Bounds) -> bool:
    """Such as 1,000 to 9,999, or −50 to 50."""
    low, high = bounds
    return low + high in (0, -1) or (str(low).rstrip("0") == "1" and low < high / 5)


def _declared_range(survey: Survey, origin: Origin) -> tuple[Bounds | None, list[Message]]:
    """The range that the notation or the type implies, unless the values belie it."""
    bits = origin.bits
    if origin.bounds or not bits or survey.low < 0 or survey.high >= 2**bits:
        return origin.bounds, []
    unset = bits - int(survey.high).bit_length()
    if not unset or survey.count < ENOUGH or survey.low == survey.high:
        return (0, 2**bits - 1), []
    which = "the top bit is" if unset == 1 else f"the top {unset} bits are"
    return None, [
        note(
            f"{which} never set, so these are not read as {bits}-bit integers",
            Remedy("{} reads them so", "range", f"2^{bits}"),
        )
    ]


def _inferred_range(survey: Survey, core: Array) -> _Range:
    least, most = math.floor(survey.low), math.floor(survey.high)
    inner = max(math.floor(core[0]), least), min(math.floor(core[-1]), most)
    seen_whole = len(survey.ordered) == survey.count and len(core) < survey.count
    # A mere share of the values shows the true ends only of a small range.
    dense = 50 * (inner[1] - inner[0]) < len(core) < survey.count
    if seen_whole or (dense and len(core) < len(survey.ordered)):
        least, most = inner
    if word := word_with_dead_bits(core):
        return _Range(word)
    if bounds := round_range(least, most, survey.count):
        few = note("so few values say little about their range", GIVE_RANGE)
        return _Range(bounds, (few,) * (survey.count < ENOUGH))
    if (least, most) in _WORDS_LESS_ONE:
        return _Range((least, most + 1))
    if least == 0 and most in _DICE:
        die = Remedy("use {} if it should not", "range", f"1..{most}")
        proviso = "But 0 occurs, which is a fault if they are rolls of one die."
        return _Range((least, most), (note("0 occurs, which no die shows", die),), proviso)
    for low, high in ((least, most + 1), (least - 1, most)):
        if high - low > 4 and round_range(low, high, 10**6):
            absent = whole(high if high > most else low)
            wider = Remedy("use {} if it should", "range", f"{low}..{high}")
            unexpected = note(f"{absent} never occurs, so it is not expected", wider)
            proviso = f"But {absent} never occurs, which is a fault if it should."
            return _Range((least, most), (unexpected,), proviso)
    own = note("the range is taken from the least and greatest values", GIVE_RANGE)
    return _Range((least, most), (own,))


def _points(survey: Survey, origin: Origin, options: Options) -> Interpretation:
    flat = single_values(survey, origin, replace(options, values="auto"))
    other = note(
        "each row is taken as a point",
        Remedy("use {} to read the values one by one", "values", flat.kind),
    )
    # Only a cube has values that cannot belong. A stream keeps giving what single values give.
    scale = flat.scale if flat.kind != "integers" else _all_of(survey, flat)
    phrase = f"points in {origin.width} dimensions"
    offered = options.values == "auto" and not origin.question
    return Interpretation("points", scale, phrase, other_readings=(other,) * offered)


def _all_of(survey: Survey, flat: Interpretation) -> Integers:
    assert flat.bounds
    return Integers(min(flat.bounds[0], int(survey.low)), max(flat.bounds[1], int(survey.high)))


def _draws(survey: Survey, rows: Array, origin: Origin, options: Options) -> Interpretation:
    if not (survey.count and survey.whole and survey.high - survey.low < LARGEST_OWN_SCALE):
        cause = (
            f"draws must be symbols, or whole numbers within {LARGEST_OWN_SCALE:,} of each other"
        )
        raise InputError(cause, remedies=[_NO_OPTION])
    width, proviso = origin.width, ""
    notes: tuple[Message, ...] = ()
    if origin.labels:
        bounds, items = (0, len(origin.labels) - 1), f"{len(origin.labels):,} symbols"
    else:
        given, core = options.bounds(), without_strays(survey.ordered)
        full = int(core[0]), int(core[-1])
        if not given and full[1] - full[0] + 1 != width:
            given, notes, proviso = _inferred_range(survey, core)
        bounds = given or full
        items = f"{whole(bounds[0])} to {whole(bounds[1])}"
    if bounds[1] - bounds[0] + 1 < width:
        raise InputError(f"{items} are too few for draws of {width}", remedies=[_NO_OPTION])
    places = sorted_places(rows)
    phrase = f"draws of {width} from {items}" + ", sorted" * (places == width)
    if bounds[1] - bounds[0] + 1 == width:
        phrase, places = f"shuffles of {items}", 0
    flat = "symbols" if origin.labels else "integers"
    other = note(
        "no row repeats a value, so each is taken as a draw",
        Remedy("use {} if all the values should be independent", "values", flat),
    )
    offered = options.values == "auto" and not origin.question
    return Interpretation(
        "draws", Integers(*bounds), phrase, notes, (other,) * offered, bounds, places, proviso
    )
