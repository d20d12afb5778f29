import pytest

from randscope.figure.marks import Axis
from randscope.figure.ticks import ticks


def test_deep_ticks_stay_short_and_true():
    places, title = ticks(Axis("x", 0.5001231, 0.5001239), 5, 6)
    assert title == "x − 0.50012  (×10⁻⁷)"
    assert [label for _, label in places] == ["32", "34", "36", "38"]
    assert [place for place, _ in places] == pytest.approx(
        [0.5001232, 0.5001234, 0.5001236, 0.5001238]
    )
