"""A column or a row that only adds up the others, as people put beside a table of values."""

from collections.abc import Sequence

import numpy as np

from randscope.core.types import Floats

_LEAST_ROWS = 4
_RIGHT_SUMS = 0.8  # sums made by hand have mistakes


def summary_columns(head: Floats, columns: Sequence[int]) -> dict[int, str]:
    """Those at either end that hold the “totals” or the “means” of two or more others."""
    # A total and a mean may both be there.
    for spare in (1, 2):
        for ends, others in (
            (columns[-spare:], columns[:-spare]),
            (columns[:spare], columns[spare:]),
        ):
            if len(others) > 1:
                found = {end: _summary(head[:, end], head[:, others]) for end in ends}
                if all(found.values()):
                    return found
    return {}


def _summary(column: Floats, others: Floats) -> str:
    kept = np.isfinite(column) & np.isfinite(others).any(axis=1)
    column, others = column[kept], others[kept]
    if len(column) < _LEAST_ROWS:
        return ""
    with np.errstate(all="ignore"):
        spreads = np.nanstd(others, axis=1)
        rounding = 0.04 * np.median(spreads)
        # Among rare events a value often equals such a sum, but it is one of the others too.
        new = (others != column[:, None]).all(axis=1)
        for name, due in (
            ("totals", np.nansum(others, axis=1)),
            ("means", np.nanmean(others, axis=1)),
        ):
            right = np.abs(column - due) <= rounding
            if right.mean() >= _RIGHT_SUMS and np.sum(right & new) >= max(
                _LEAST_ROWS, len(new) / 3
            ):
                return name
    return ""


def is_total_row(last: Floats, above: Floats) -> bool:
    """Whether it holds the columns' sums, and could hardly be one more row. NaN is a blank."""
    if len(above) < 3 or not len(last) or np.count_nonzero(np.nan_to_num(above)) < 8:
        return False
    with np.errstate(all="ignore"):
        right = np.isclose(last, np.nansum(above, axis=0), rtol=1e-9, atol=0) & np.isfinite(last)
        beyond = np.abs(last).max() > 1.5 * np.nanmax(np.abs(above))
        return bool(right.mean() >= _RIGHT_SUMS and (beyond or np.sum(last % 1 > 0) > 2))
