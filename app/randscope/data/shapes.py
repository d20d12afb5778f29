"""What a table's rows are: draws, a tally, or columns that do not belong together."""

import math
import re
from collections.abc import Sequence

import numpy as np

from randscope.core.types import Array, Floats
from randscope.data.block import is_whole

# What would happen by chance less often than this is taken as a sign.
BY_CHANCE = 1e-6
_COUNTS = re.compile(
    r"(observed |obs |abs\w* )?(counts?|cnt|freq\w*|tally|times( \w+)?|occurr?ences|observed|obs|n|"
    r"hits|total|anzahl|häufigkeit|effectif|frecuencia)",
    re.I,
)
_COUNTERS = re.compile(
    r"|#|[int]|id|idx|index|n°|no|nr|row|line|step|time(stamp)?|ts|date|day|hour|minute|min|s|"
    r"sec(ond)?s?|ms|millis|micros|elapsed|trial|run|round|sample|interval|batch|draw|game|seed|"
    r"iter(ation)?|epoch|group|rep(licate|etition)?|week|year|session|player|seq|tick|unnamed:",
    re.I,
)
_MEASURES = re.compile(
    r"[uxyzk]|val(ue)?s?|rolls?|results?|readings?|samples?|scores?|rand\w*|rnd|outputs?|data", re.I
)
_FACES = re.compile(r"(di[ec]e? )?(faces?|sides?|outcomes?|pips|digits?|augenzahl)", re.I)
_MOST_UNNAMED_COUNTS = 64
_LARGEST_DIE = 20
_USUAL_OUTCOMES = (16, 20, 26, 36, 37, 38, 45, 49, 52, 256)  # of dice, wheels, urns and bytes


def names_counter(name: str) -> bool:
    """Whether a column of this name numbers, times or groups its rows. A blank name does."""
    words = re.split(r"[ _.(]", name.strip())
    return bool(_COUNTERS.fullmatch(words[0])) or words[-1].lower() in ("id", "no", "index")


def names_tally(key: str, count: str) -> bool:
    """Whether these are the headings of values and their counts. “second, counts” are not."""
    counted = bool(_COUNTS.fullmatch(count.strip().replace("_", " ")))
    return counted and (key.lower() == "n" or not names_counter(key))


def names_values(name: str) -> bool:
    return bool(_MEASURES.fullmatch(name))


def names_faces(name: str) -> bool:
    return bool(_FACES.fullmatch(name))


def may_name_outcomes(names: Sequence[str]) -> bool:
    """Whether these headings could be the things counted, as “red” and “green” could."""
    return all(
        name[:1].isalpha()
        and not (name[-1].isdigit() or names_values(name) or names_faces(name))
        and not (len(name) > 1 and _COUNTS.fullmatch(name))
        for name in names
    )


def share_a_total(rows: Floats, by_chance: float) -> bool:
    """Whether most rows have the same sum, as counts of so many throws do. Shuffles do not pass."""
    totals, times = np.unique(rows.sum(axis=1), return_counts=True)
    height, alike = len(rows), int(times.max())
    kinds = len(np.unique(np.sort(rows[rows.sum(axis=1) == totals[times.argmax()]]), axis=0))
    if alike < 0.7 * height or kinds < 3:
        return False
    # Independent columns would give any one sum no more often than the peak of a normal curve.
    peak = 1 / math.sqrt(2 * math.pi * rows.var(axis=0, ddof=1).sum())
    return math.log(math.comb(height, alike)) + (alike - 1) * math.log(peak) < math.log(by_chance)


def look_like_counts(keys: Array | None, counts: Array, names: Sequence[str] = ()) -> bool:
    """Whether two columns are a tally though no heading says so. `keys` is None for labels."""
    if len(counts) < 2 or not is_whole(counts) or counts.min() < 0 or counts.max() > 1e12:
        return False
    if keys is not None and not np.array_equal(np.sort(keys), keys.min() + np.arange(len(keys))):
        return False
    key, count = names if len(names) == 2 else ("", "")
    if (key and names_counter(key)) or _MEASURES.fullmatch(count):
        return False
    # Counts of equally likely values scatter by about their root, and other numbers rarely do.
    # Medians let a loaded face pass.
    usual = float(np.median(counts))
    scatter = 1.5 * float(np.median(np.abs(counts - usual))) / math.sqrt(max(usual, 1))
    if usual < 5 or counts.sum() < 50:
        return False
    indexed = keys is not None and keys[0] in (0, 1)
    if len(counts) > 20 or (indexed and len(counts) > 15):
        few = len(counts) in _USUAL_OUTCOMES if indexed else len(counts) <= _MOST_UNNAMED_COUNTS
        return few and usual >= 10 and 0.4 < scatter < 1.7
    if count and not _COUNTS.fullmatch(count):
        return scatter < 2
    # Uneven counts pass if they form one hump, or stand beside what can be no index.
    turns = np.count_nonzero(np.diff(np.sign(np.diff(counts[counts > 5]))))
    plausible = not indexed or (len(counts) > 7 and turns == 1)
    return scatter < 2.5 or bool(plausible and counts.max() < min(20 * usual, 1e6))


def has_repeat(rows: Array) -> Array:
    ordered = np.sort(rows, axis=1)
    return (ordered[:, 1:] == ordered[:, :-1]).any(axis=1)


def are_draws(rows: Array) -> bool:
    """Whether rows of whole numbers repeat a value far too seldom, or are a lottery's, sorted."""
    rows = rows[: 2**20 // rows.shape[1] + 1]
    rows = rows[np.isfinite(rows).all(axis=1)]
    if rows.shape[1] < 2 or not (len(rows) and is_whole(rows)):
        return False
    rows = rows.astype(np.float64)
    span, width = rows.max().item() - rows.min().item() + 1, rows.shape[1]
    if not width <= span < 2**20 or _have_own_ranges(rows) or _are_tied(rows):
        return False
    if span > width:  # a short cycle or a counter, several to a row, never repeats either
        distinct = np.unique(rows, axis=0)
        rows = distinct if len(distinct) < span / width else rows
        if np.mean(np.diff(rows) == 1) > 0.9 and span > 2 * width:
            return False
    log_clean = float(np.log1p(-np.arange(width) / span).sum())  # the chance of no repeat in a row
    repeats, expected = int(has_repeat(rows).sum()), -len(rows) * math.expm1(log_clean)
    if not repeats:
        rising = sorted_places(rows) == width
        log_chance = len(rows) * (log_clean - rising * math.lgamma(width + 1))
        return log_chance < math.log(BY_CHANCE)
    if expected > 50 and repeats < expected / 10:  # a few spoilt rows are a fault to report
        return True
    # So is a lottery drawn with replacement. Sorted dice repeat by right.
    seldom = width > 2 and span > _LARGEST_DIE and expected < len(rows) / 2
    return seldom and are_sorted_rows(rows) and _are_spread_evenly(rows)


def are_drawn_afresh(results: Array) -> bool:
    """Whether each result of a function is a draw, and no mere piece of a cycle or a counter."""
    # A cycle has no repeats wherever it is cut, but the halves of two draws share values.
    width = results.shape[1]
    across = results.ravel()[width // 2 :][: (len(results) - 1) * width].reshape(-1, width)
    return are_draws(results) and (len(across) < 3 or bool(has_repeat(across).any()))


def are_sorted_rows(rows: Floats) -> bool:
    """Whether each row was sorted by itself. In a counter or a sorted stream, rows rise too."""
    if len(rows) < 4 or (rows[:, 1:] < rows[:, :-1]).any():
        return False
    different = 1 + (rows[:, 1:] > rows[:, :-1]).sum(axis=1)
    log_orders = sum(math.lgamma(count + 1) for count in different.tolist())
    start_again = np.mean(rows[1:, 0] < rows[:-1, -1]) > 0.6
    varied = len(np.unique(rows, axis=0)) > 3
    return bool(log_orders > -math.log(BY_CHANCE) and start_again and varied)


def _are_spread_evenly(rows: Floats) -> bool:
    """Whether sorted rows divide their range as a lottery's do, and lows and highs do not."""
    height, width = rows.shape
    places = (rows.mean(axis=0) - rows.min()) / np.ptp(rows)
    due = np.arange(1, width + 1) / (width + 1)
    return bool(np.abs(places - due).max() < 0.05 + 0.6 / math.sqrt(height))


def _have_own_ranges(rows: Floats) -> bool:
    """Such as heights beside weights, which never repeat either."""
    if len(rows) < 10:
        return False
    low, high = np.quantile(rows, [0.02, 0.98], axis=0)
    gaps = np.sort(low)[1:] - np.maximum.accumulate(high[np.argsort(low)])[:-1]
    if rows.shape[1] == 2 and _distance(rows[:, 0], rows[:, 1]) > 0.7:
        return True
    return bool(gaps.max() > 1 and len(rows) >= 30)


def _are_tied(rows: Floats) -> bool:
    """Whether the last column follows from the others: a mirror, a neighbour or their sum."""
    others, last = rows[:, :-1].sum(axis=1), rows[:, -1]
    if len(rows) < 10 or np.ptp(last) < 2:
        return False
    mirrored = rows.shape[1] == 2 and np.ptp(last + others) == 0
    return bool(mirrored or np.ptp(last - others) == 0)


def sorted_places(rows: Array) -> int:
    """How many of the first places rise in every row; 0 unless that is beyond chance."""
    rising = (rows[:, 1:] >= rows[:, :-1]).all(axis=0)
    places = 1 + int(np.argmin(np.append(rising, False)))
    return places if len(rows) * math.lgamma(places + 1) > -math.log(BY_CHANCE) else 0


def are_unlike(columns: Sequence[Floats]) -> bool:
    """Whether the columns differ in a way that successive values of one stream would not."""
    rows = min(map(len, columns))
    if rows >= 3 and len({is_whole(column) for column in columns}) > 1:
        wholes = np.mean(np.concatenate(columns) % 1 == 0)
        if rows >= 20 or wholes < 0.7:  # values rounded to a tenth are often whole
            return True
    constant = {bool(column.min() == column.max()) for column in columns} if rows >= 4 else {False}
    if len(constant) > 1 and (rows >= 40 or len(np.unique(np.concatenate(columns))) > 6):
        return _is_beyond_chance_to_be_constant(columns)
    if rows < 10:
        return False
    # Kolmogorov's limit, for all the columns together.
    limit = math.sqrt(math.log(2 * len(columns) / BY_CHANCE) / rows)
    first = columns[0]
    for other in columns[1:]:
        # A loaded die beside a fair one is a fault to report, and still a die.
        same_ends = (first.min(), first.max()) == (other.min(), other.max())
        if _distance(first, other) > limit and not (same_ends and is_whole(first)):
            return True
    return _have_own_ends(columns, rows)


def _is_beyond_chance_to_be_constant(columns: Sequence[Floats]) -> bool:
    """Where nearly all values are the same, as from a failing device, a constant column is not."""
    constant = next(column for column in columns if column.min() == column.max())
    share = float(np.mean(np.concatenate(columns) == constant[0]))
    return share < 0.6 or share ** len(constant) < BY_CHANCE


def _have_own_ends(columns: Sequence[Floats], rows: int) -> bool:
    """Whether some column often goes beyond all that another one reaches."""
    lowest_top, highest_bottom = min(c.max() for c in columns), max(c.min() for c in columns)
    beyond = max(max(np.sum(c > lowest_top), np.sum(c < highest_bottom)) for c in columns)
    return bool(beyond > min(math.log2(len(columns) ** 2 / BY_CHANCE), rows - 1))


def _distance(one: Floats, other: Floats) -> float:
    """Kolmogorov's, between two samples."""
    both = np.concatenate([one, other])
    first, second = (np.searchsorted(np.sort(x), both, side="right") / len(x) for x in (one, other))
    return float(np.abs(first - second).max())
