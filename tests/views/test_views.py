"""What each view draws, checked on its figure."""

import gc
import weakref
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import randscope
from randscope.core.text import number
from randscope.core.types import no_progress
from randscope.engine.find_pattern import with_pattern_shown
from randscope.engine.run import Run, still
from randscope.figure.camera import edge_on
from randscope.figure.marks import Area, Picture, Table
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from randscope.views import VIEWS
from support import DATA, PAGE, figure_of, marks, scene, streaks

QUICK_VIEWS = [view.id for view in VIEWS if view.id not in ("tests", "multipliers")]


def assert_drawn(figure, with_ink):
    assert figure.panels
    for panel in figure.panels:
        assert -np.inf < panel.x.low < panel.x.high < np.inf
        assert -np.inf < panel.y.low < panel.y.high < np.inf
        assert PAGE.width >= panel.area.x + panel.area.width > panel.area.x >= 0
        assert not with_ink or any(has_ink(mark, panel) for mark in panel.marks)


def has_ink(mark, panel):
    if isinstance(mark, Picture):
        return mark.levels.any()
    x, y = np.broadcast_arrays(mark.x, mark.high if isinstance(mark, Area) else mark.y)
    return np.any(
        (x >= panel.x.low) & (x <= panel.x.high) & (y >= panel.y.low) & (y <= panel.y.high)
    )


@pytest.mark.parametrize("sampler", [entry.id for entry in SAMPLERS])
def test_every_sampler_in_every_view_draws_or_says_why_not(sampler):
    for view in QUICK_VIEWS:
        for position in (0, 1, 700):
            figure = figure_of(replace(scene(view, sampler=sampler), position=position))
            if figure.refusal:
                assert (view, randscope.stream(sampler=sampler).take(1).shape) == (
                    "cloud3d",
                    (1, 2),
                )
                continue
            assert_drawn(figure, with_ink=position > 1)
            assert figure.sentence or position == 0


def test_every_sampler_in_the_tests_view_leaves_the_first_finding_to_the_uniforms():
    """On a short file, since the report takes seconds on a generator."""
    source = Subject(input=str(DATA / "inputs" / "numpy.npy"))
    for entry in (entry for entry in SAMPLERS if not entry.id.endswith("-native")):
        figure = figure_of(replace(scene("tests"), subject=replace(source, sampler=entry.id)))
        assert figure.panels and figure.facts["findings"][0] == "planes"


@pytest.mark.parametrize("generator", [entry.id for entry in GENERATORS])
def test_every_generator_in_every_view_draws_or_says_why_not(generator):
    for view in QUICK_VIEWS:
        figure = figure_of(scene(view, generator, count=300))
        if GENERATORS[generator].seed is None and view in ("seeds", "queue"):
            assert "no seed" in figure.refusal.reason
        else:
            assert_drawn(figure, with_ink=view != "queue" and generator != "middle-square")


@pytest.mark.parametrize("view", QUICK_VIEWS)
def test_the_same_count_gives_the_same_picture_however_it_is_reached(view):
    wanted = scene(view, sampler="normal-polar", count=9001)
    with closing(Sources()) as sources:
        run = Run(wanted, sources)
        for position in (1, 2, 777, 12_000, 5000, 9001):
            run.show(replace(wanted, position=position))
            run.complete()
        crept, direct = run.figure(PAGE), figure_of(wanted)
    assert crept.sentence == direct.sentence
    for ours, theirs in zip(crept.panels, direct.panels, strict=True):
        for a, b in zip(ours.marks, theirs.marks, strict=True):
            np.testing.assert_equal(vars(a), vars(b))


def test_randu_shows_fifteen_lines_edge_on_and_the_twister_none():
    angles = dict(zip(("azimuth", "elevation"), edge_on((9, -6, 1), -62, 20), strict=True))
    assert streaks(figure_of(scene("cloud3d", "randu", count=10**6, **angles))) == 15
    assert streaks(figure_of(scene("cloud3d", "mt19937", count=10**6, **angles))) == 1


def test_deep_zoom_fills_in_the_lattice_of_minstd():
    figure = figure_of(scene("cloud2d", "minstd", count=20_001, window=(0, 0.001, 0, 1)))
    assert figure.facts["points"] == 20_000 and figure.facts["drawn"] > 19_000_000
    assert streaks(figure) == 17  # y = 16807x mod 1 wraps 16.8 times


@pytest.mark.parametrize(
    ("generator", "words", "view"),
    [
        ("randu", "15 planes", "cloud3d"),
        ("minstd", "90xₙ − 44xₙ₊₁ + 631xₙ₊₂", "cloud3d"),
        ("glibc", "lags 28 and 31", "cloud3d"),
        ("ranlib", "hyperplanes", "cloud2d"),
    ],
)
def test_find_pattern_turns_the_picture_until_lines_separate(generator, words, view):
    with closing(Sources()) as sources:
        found, _ = with_pattern_shown(scene("overview", generator), sources, no_progress)
    figure = figure_of(replace(found, count=4000))
    assert found.view == view and words in figure.sentence
    assert streaks(figure) >= 2


def test_find_pattern_works_on_a_file_and_says_when_there_is_nothing():
    data = replace(scene(), subject=Subject(input=str(DATA / "inputs" / "r-console.txt")))
    with closing(Sources()) as sources:
        assert "15 planes" in with_pattern_shown(data, sources, no_progress)[0].finding
        nothing, found = with_pattern_shown(scene(generator="pcg64"), sources, no_progress)
    assert not found and nothing.view == "overview" and "No pattern found" in nothing.finding


def test_find_pattern_keeps_the_proviso_of_a_pass(tmp_path):
    np.savetxt(path := tmp_path / "die.txt", np.random.default_rng(1).integers(1, 6, 600), "%d")
    with closing(Sources()) as sources:
        data = replace(scene(), subject=Subject(input=str(path)))
        assert "But 6 never occurs" in with_pattern_shown(data, sources, no_progress)[0].finding


def test_the_zoom_to_a_pattern_goes_with_the_side_that_had_it():
    both = replace(scene(generator="pcg64"), compare=Subject("drand48"))
    with closing(Sources()) as sources:
        found, _ = with_pattern_shown(both, sources, no_progress)
    assert "projected along" in figure_of(replace(found, count=50)).sentence
    assert "projected along" not in figure_of(found.with_compared(None)).sentence


def test_samples_outside_the_range_stay_in_the_normalisation():
    figure = figure_of(
        scene("histogram", sampler="normal-inverse", count=10**5, low=0, high=1, bins=10)
    )
    (bars,), (curve,) = marks(figure, "samples"), marks(figure, "exact PDF")
    x = randscope.stream(sampler="normal-inverse").take(10**5)
    assert bars.high[::2] == pytest.approx(np.histogram(x, 10, (0, 1))[0] / 10**4)
    assert curve.y == pytest.approx(stats.norm.pdf(curve.x))
    assert figure.facts["outside"] == np.sum((x < 0) | (x > 1))
    assert sum(row[2] for row in figure.data.rows()) == 10**5


@pytest.mark.parametrize("sampler", ["uniform", "normal-ziggurat"])
def test_a_long_run_on_two_cores_counts_just_what_numpy_does(sampler):
    figure = figure_of(
        scene("histogram", sampler=sampler, count=8_000_001, low=-4, high=4, bins=64)
    )
    x = randscope.stream(sampler=sampler).take(8_000_001)
    assert [row[2] for row in figure.data.rows()][1:-1] == np.histogram(x, 64, (-4, 4))[0].tolist()
    assert figure.facts["variance"] == pytest.approx(x.var(ddof=1), rel=1e-10)


def test_a_discrete_target_is_drawn_as_its_pmf():
    (dots,) = marks(figure_of(scene("histogram", sampler="binomial")), "exact PMF")
    assert dots.y == pytest.approx(stats.binom(10, 0.5).pmf(range(11)))


@pytest.mark.parametrize("decimals", [0, 1])
def test_rounded_measurements_are_binned_by_whole_steps(tmp_path, decimals):
    """Seeded; sound data fit worse than p = 0.01 once in a hundred."""
    exact = np.random.default_rng(1).normal(170.3, 9, 20_000)

    def figure(values, sampler="normal-inverse:mean=170.3,sd=9"):
        np.save(tmp_path / "cm.npy", values)
        source = Subject(input=str(tmp_path / "cm.npy"), sampler=sampler, reading="values=samples")
        return figure_of(replace(scene("histogram", count=20_000), subject=source))

    rounded = figure(exact.round(decimals))
    lows, _, counts, _ = zip(*rounded.data.rows(), strict=True)
    assert list(counts[1:-1]) == np.histogram(exact, lows[1:])[0].tolist()
    assert "they fit" in rounded.sentence and "(expected 170.3)" in rounded.sentence
    skewed = 170.3 + (exact - 170.3) * np.where(exact > 170.3, 1.1, 0.9)
    assert "values lie" in figure(skewed.round(decimals)).sentence
    assert "20,000 values lie above" in figure(exact.round(decimals), "normal-inverse").sentence


def test_a_coarse_generator_is_excused_by_its_step():
    assert "steps of 0.032" in figure_of(scene("histogram", "lcg:a=13,c=0,m=31")).sentence


def test_a_deep_zoom_says_when_it_has_run_past_the_period():
    def sentence(count):
        zoomed = scene("cloud2d", "lcg:a=171,c=0,m=30269", count=count, window=(0, 0.1, 0, 1))
        return figure_of(zoomed).sentence

    assert "points repeat" in sentence(4000) and "points repeat" not in sentence(2000)


def test_a_perfect_histogram_is_called_too_even():
    assert "too even" in figure_of(scene("histogram", "golden")).sentence


def test_the_overlay_labels_the_edges_of_the_samplers_own_table():
    figure = figure_of(scene("histogram", sampler="normal-ziggurat:layers=8", count=10**5))
    labels = [mark.text for mark in figure.panels[0].marks if hasattr(mark, "text")]
    assert labels == ["r = 2.34", "1.98", "1.72", "1.49", "1.26", "1.03", "0.74"]
    assert "theory 72.80%" in figure.sentence


@pytest.mark.parametrize(
    "spec",
    [
        "exponential",
        "normal-rejection",
        "normal-ziggurat:layers=8",
        "normal-ziggurat1984",
        "poisson:mean=50",
    ],
)
@pytest.mark.parametrize("count", [1, 2, 50_001])
def test_the_method_view_writes_out_the_sample_that_the_stream_made(spec, count):
    last = randscope.stream(sampler=spec).take(count)[-1]
    assert number(last) in figure_of(scene("method", sampler=spec, count=count)).parts[0].text


def test_a_collapse_is_marked_where_it_begins():
    x, states = 5772, []
    while x not in states[1:] or not states:
        states.append(x)
        x = x * x // 100 % 10_000
    cycle = figure_of(scene("sequence", "middle-square", count=200)).facts["cycle"]
    assert cycle == (states.index(x) - 1, len(states) - states.index(x))


def test_low_bits_of_a_power_of_two_lcg_cycle():
    assert figure_of(scene("bits", "vax")).facts["periods"] == [2, 4, 8, 16, 32]
    assert figure_of(scene("bits", "vax", picture="bit", bit=9)).facts["period"] == 1024
    assert figure_of(scene("bits", "pcg64")).facts["periods"] == [None] * 5


def test_reachable_floats_halve_with_each_octave_without_the_xor():
    def shares(generator):
        return figure_of(scene("bits", generator, picture="floats")).facts["shares"][:4]

    assert shares("matlab5:xor=false") == shares("mt19937") == [1, 1 / 2, 1 / 4, 1 / 8]
    assert shares("matlab5") == [1] * 4
    assert shares("msvc") == [2**14 / 2 ** (52 + k) for k in range(4)]


def test_nearby_seeds():
    java, minstd, pcg = (
        figure_of(scene("seeds", name)).facts for name in ("java", "minstd", "pcg64")
    )
    assert 0.71 < java["low"] < java["high"] < 0.76
    assert (minstd["correlation"], minstd["high"]) == pytest.approx((1, 200 * 16807 / (2**31 - 1)))
    assert abs(pcg["correlation"]) < 0.25


def test_each_test_links_to_its_evidence():
    figure = figure_of(scene("tests", "randu", evidence="planes"))
    assert figure.facts["verdict"] == "fail"
    assert all(
        row.link.view == "tests"
        for row in next(p for p in figure.parts if isinstance(p, Table)).rows
    )
    assert figure.panels[0].link.view == "cloud3d"


def test_compared_histograms_share_their_axes():
    both = replace(
        scene("histogram", sampler="normal-polar"), compare=Subject(sampler="exponential")
    )
    first, _, second, _ = figure_of(both).panels
    assert (first.x, first.y) == (second.x, second.y) and (first.x.low, first.x.high) == (-5, 8)


@pytest.mark.parametrize("model", ["mm1", "grocery"])
def test_compared_queues_share_their_axes(model):
    both = replace(scene("queue", count=5000, model=model), compare=Subject("lcg:a=5,m=2^20"))
    upper, lower, *other = figure_of(both).panels
    assert [(p.x, p.y) for p in (upper, lower)] == [(p.x, p.y) for p in other]
    assert len(figure_of(replace(both, compare=Subject("os"))).panels) == 2


@pytest.mark.parametrize("view", QUICK_VIEWS)
def test_the_title_names_the_sampler_only_where_it_changes_the_picture(view):
    first, second = (figure_of(scene(view, sampler=s, count=500)) for s in ("exponential", "ball"))
    title = first.parts[-1].text
    assert title.startswith("Mersenne Twister")
    shown = [(figure.sentence, figure.panels[0].y) for figure in (first, second)]
    assert ("Exponential" in title) == (shown[0] != shown[1])


def test_a_dropped_comparison_is_freed_without_the_cycle_collector():
    """The window sets old objects aside from the collector, so a cycle among them would stay."""
    gc.disable()
    try:
        with closing(Sources()) as sources:
            for view in VIEWS:
                run = Run(replace(scene(view.id), compare=Subject("randu")), sources)
                dropped = [weakref.ref(part) for part in (*run.channels, *run.tracks)]
                run.show(scene(view.id, "vax"))
                assert not any(part() for part in dropped), view.id
    finally:
        gc.enable()


def test_an_unstable_queue_is_called_so():
    assert "unstable" in figure_of(scene("queue", arrival=1.1)).sentence


def test_a_stalled_sampler_is_said_and_a_short_file_is_counted():
    assert (
        "accepted nothing"
        in figure_of(scene("histogram", "randu", "normal-polar", seed=0)).sentence
    )
    figure = figure_of(
        replace(scene("histogram"), subject=Subject(input=str(DATA / "inputs" / "numpy.npy")))
    )
    assert figure.sentence.startswith("900 samples")


def test_find_pattern_turns_to_the_finding_that_tests_has():
    with closing(Sources()) as sources:
        found, _ = with_pattern_shown(scene(generator="xorshift32"), sources, no_progress)
        figure = still(found, sources).figure(PAGE)
    assert found.view == "tests" and figure.facts["findings"] == ["linear"]
    assert "32 bits" in found.finding and figure.panels[0].title == "Linear complexity"


def test_seeds_follow_the_sampler_and_name_a_lattice():
    """16807 = 7⁵, so its small multiples leave only 0 or 7 when divided by 14."""
    modulo = figure_of(scene("seeds", "minstd", "integers:n=14,method=modulo", seeds=3000))
    assert {value for _, value in modulo.data.rows()} == {0, 7}
    assert "only ever 0 or 7" in modulo.sentence
    assert "lattice" in figure_of(scene("seeds", "minstd", k=2)).sentence
    normals = figure_of(scene("seeds", "mt19937", "normal-polar"))
    assert "lattice" not in normals.sentence
    first = randscope.stream("mt19937", 1, "normal-polar").take(1)[0]
    assert next(iter(normals.data.rows())) == (1, first)


def test_a_quantile_plot_bends_where_the_tails_are_short():
    """Three uniforms sum to at most 3σ, where 200,000 normals reach beyond 4σ."""
    for sampler, bend in (("normal-polar", 0), ("normal-sum12:terms=3", 1)):
        figure = figure_of(scene("histogram", sampler=sampler, count=200_000, curve="qq"))
        (dots,) = marks(figure, "samples")
        assert np.abs(dots.x - dots.y)[np.abs(dots.y) < 1.5].max() < 0.15
        assert (dots.x[-1] - dots.y[-1] > 1) == bend


def figure_of_rolls(folder, view, first, **settings):
    """The figure of a die whose faces count up from `first`."""
    faces = np.random.default_rng(1).integers(6, size=300).tolist()
    (folder / "rolls.txt").write_text("\n".join(str(first + face) for face in faces))
    rolls = Subject(input=str(folder / "rolls.txt"))
    return figure_of(replace(scene(view, **settings), subject=rolls))


@pytest.mark.parametrize("view", ["cloud2d", "cloud3d", "histogram"])
@pytest.mark.parametrize(("first", "drawn"), [(1, True), (10**9, True), (2**63, False)])
def test_faces_that_floats_cannot_tell_apart_are_refused(tmp_path, view, first, drawn):
    # IEEE 754 doubles are 2,048 apart above 2⁶³.
    figure = figure_of_rolls(tmp_path, view, first)
    if drawn:
        assert_drawn(figure, with_ink=True)
    else:
        assert "too close together" in figure.refusal.reason


def test_a_box_narrower_than_the_floats_is_refused(tmp_path):
    figure = figure_of_rolls(tmp_path, "cloud3d", 10**15, region="box", size=0.001)
    assert "too narrow to draw" in figure.refusal.reason
