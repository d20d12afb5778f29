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


@pytest.mark.parametrize("ends", [(2, 7), (1500, 1501), (3e-9, 4e-8), (1e-30, 1e30)])
def test_a_log_axis_has_distinct_ticks_at_any_zoom(ends):
    places, _ = ticks(Axis("n", *ends, log=True), 5, 6)
    labels = [label for _, label in places if label]
    assert 2 <= len(set(labels)) == len(labels) <= 10
    assert all(ends[0] * (1 - 1e-9) <= 10.0**place <= ends[1] * (1 + 1e-9) for place, _ in places)
