"""Rows that are points or draws, beside rows that only resemble them. NumPy makes each."""

import numpy as np
import pytest

import randscope
from data.reading import advice, check, each, in_python, opened, refusal, saved, table


def rng():
    return np.random.default_rng(1)


def ball(dimensions, power, count=2000):
    """Even if `power` is 1 / `dimensions`."""
    source = rng()
    directions = source.normal(size=(count, dimensions))
    radii = source.random((count, 1)) ** power
    return directions / np.linalg.norm(directions, axis=1, keepdims=True) * radii


def findings(dataset):
    return [finding.id for finding in randscope.test(dataset).findings]


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("even", [True, False])
def test_a_disc_or_a_ball_without_a_header_is_points(dimensions, even):
    points = ball(dimensions, 1 / dimensions if even else 1)
    check(opened(table(7 * points)), "points", 7 * points)
    check(opened(each("({x})", [str(row)[1:-1] for row in points.tolist()])), "points", points)
    check(opened(saved(lambda file: np.save(file, points)), "data.npy"), "points", points)
    assert findings(in_python(points)) == ([] if even else ["shape"])


def triangle():
    pairs = rng().random((4000, 2))
    return pairs[pairs.sum(axis=1) < 1]


def hemisphere():
    points = ball(3, 0)
    return np.c_[points[:, :2], np.abs(points[:, 2])]


OUTLINES = {
    "in a quarter of a disc of radius 1": lambda: np.abs(ball(2, 1 / 2)),
    "in an eighth of a ball": lambda: np.abs(ball(3, 1 / 3)),
    "on an eighth of a sphere of radius 1": lambda: np.abs(ball(3, 0)),
    "on half of a sphere of radius 1": hemisphere,
    "in a disc of radius 0.5": lambda: 0.5 + ball(2, 1 / 2) / 2,
    "in a disc of radius 0.95": lambda: 0.95 * ball(2, 1 / 2),
    "split 1 into 3 shares": triangle,
    "split 1 into 5 shares": lambda: rng().dirichlet(np.ones(5), 2000),
}


@pytest.mark.parametrize("shape", OUTLINES)
def test_points_that_keep_to_an_outline_are_not_held_against_the_cube(shape):
    """Each would get a finding, or lose its fit, about once in 500 seeds."""
    points = OUTLINES[shape]()
    report = randscope.test(points)
    assert (report.kind, report.verdict) == ("points", "pass")
    assert any("best fitted" in remark and shape in remark for remark in report.warnings)
    assert findings(in_python(np.r_[points, points])) == ["period"]


def test_shares_made_by_dividing_uniforms_by_their_sum_are_not_called_even():
    uniforms = rng().random((2000, 3))
    report = randscope.test(uniforms / uniforms.sum(axis=1, keepdims=True))
    assert report.verdict == "pass" and "None of the usual families fits" in str(report)


def test_a_square_that_only_lacks_a_corner_is_still_held_against_the_square():
    pairs = rng().random((5000, 2))
    report = randscope.test(opened("x,y\n" + table(pairs[np.hypot(*pairs.T) < 1.2], between=",")))
    assert (report.kind, report.verdict) == ("points", "fail")


@pytest.mark.parametrize("points", [ball(2, 1 / 2), ball(3, 1 / 3), ball(3, 0)])
def test_a_sound_round_cloud_is_judged_as_its_faulty_twin_is(points):
    report = randscope.test(points)
    assert "not judged" not in str(report)
    assert [test.verdict for test in report.tests if test.id == "shape"] == ["pass"]


def test_a_stray_point_does_not_hide_a_disc():
    assert in_python(np.r_[ball(2, 0.5), [[1.5, 1.5]]]).kind == "points"


@pytest.mark.parametrize("width", [2, 3])
@pytest.mark.parametrize("height", [12, 300, 5000])
def test_independent_values_several_to_a_row_are_no_points(width, height):
    source, size = rng(), (height, width)
    assert in_python(source.random(size)).kind == "uniforms"
    assert in_python(source.normal(size=size)).kind == "samples"
    assert in_python(source.uniform(-1, 1, size)).kind == "samples"


def test_faulty_streams_with_empty_corners_are_no_points():
    u, v = rng().random((2, 20_000))
    assert in_python(np.c_[u, 1 - u]).kind == "uniforms"
    radii, angles = np.sqrt(-2 * np.log(np.ceil(256 * u) / 256)), 2 * np.pi * v
    assert in_python(np.c_[radii * np.cos(angles), radii * np.sin(angles)]).kind == "samples"


@pytest.mark.parametrize(("balls", "width", "height"), [(49, 6, 300), (49, 6, 20), (69, 5, 300)])
def test_a_sorted_lottery_with_replacement_is_reported_for_its_repeats(balls, width, height):
    rows = np.sort(rng().integers(1, balls + 1, (height, width)))
    check(opened(table(rows, between=" ")), "draws", rows)
    assert "the same item twice" in randscope.test(rows.tolist()).findings[0].sentence
    fair = np.sort(rng().random((height, balls)).argsort()[:, :width]) + 1
    assert findings(in_python(fair)) == []


@pytest.mark.parametrize(("faces", "dice"), [(6, 2), (6, 3), (6, 5), (20, 4), (100, 30)])
def test_sorted_dice_are_neither_draws_nor_one_stream(faces, dice):
    rows = np.sort(rng().integers(1, faces + 1, (300, dice)))
    question = refusal(table(rows, between=" "))
    assert "every row is sorted" in str(question)
    assert "every row is sorted" in str(refusal(table(rows[:, ::-1], between=" ")))
    check(opened(table(rows, between=" "), **advice([question.message], "values")), "draws", rows)


def test_sorted_measurements_and_sorted_streams_are_no_draws():
    refusal(table(np.sort(rng().normal(100, 15, (300, 5)).round().astype(int)), between=" "))
    stream = np.sort(rng().integers(1, 50, 1800))
    check(in_python(stream.reshape(-1, 6)), "integers", stream)


def test_real_columns_are_offered_as_points():
    """Seeded; sound points have a finding at most once in 500 seeds."""
    pairs = rng().multivariate_normal([0, 0], [[1, 0.7], [0.7, 1]], 2000)
    assert "values='points'" in repr(randscope.test(pairs))
    for text in (table(pairs), str(pairs.tolist()).replace("],", "],\n")):
        check(opened(text, **advice(opened(text).other_readings, "values")), "points", pairs)
    assert randscope.test(pairs, values="points").verdict == "pass"
    assert "--values points" in str(refusal(table(pairs + np.array([0, 9]))))
    assert "points" not in str(in_python(pairs.reshape(-1, 4)))
