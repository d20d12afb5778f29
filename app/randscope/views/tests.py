"""The battery's results, each with the picture of its evidence."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from randscope.analysis.checks import BATTERY_VALUES, TESTS, Result, overall, run_battery
from randscope.analysis.evidence import Chart
from randscope.analysis.significance import FAIL_BELOW, SUSPECT_BELOW
from randscope.core.params import Choice
from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import (
    Axis,
    Data,
    Figure,
    Link,
    Note,
    Panel,
    Row,
    Table,
)
from randscope.figure.points import scatter
from randscope.views.base import View
from randscope.views.evidence.charts import chart_panel
from randscope.views.league import VERDICT_COLORS, LeagueTrack, draw_league
from randscope.views.patterns import pattern_link
from randscope.views.settings import always
from randscope.views.tracks.base import LIVE_PATIENCE_SECONDS, Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.kept import KeptValues

_FOLDED_POINTS = 5000
_LEVELS = f"suspect below p = {number(SUSPECT_BELOW)}, fail below {number(FAIL_BELOW)}"


class BatteryTrack(Track):
    """Gathers the uniforms, then makes one test to an advance."""

    paced = False
    limit = len(TESTS)
    activity = "Testing"

    def __init__(self, channel: Channel) -> None:
        self.uniforms = KeptValues(channel, "uniforms", BATTERY_VALUES)
        self.uniforms.chunk = 2**17
        self.results: list[Result] = []
        self._pending: Iterator[Result] | None = None
        self._progress = channel.progress
        live = channel.subject.external and channel.generator.length is None
        self._deadline = time.monotonic() + (LIVE_PATIENCE_SECONDS if live else math.inf)

    def advance(self, goal: int) -> None:
        gathered = self.uniforms.count
        impatient = gathered and time.monotonic() > self._deadline
        if gathered < BATTERY_VALUES and not (self.uniforms.ended or impatient or self._pending):
            self.uniforms.advance(BATTERY_VALUES)
            self.waiting = self.uniforms.waiting
            return
        self.waiting = False
        self._pending = self._pending or run_battery(self.uniforms.values, self._progress)
        self.results.append(next(self._pending))
        self.count += 1
        if self.count == self.limit:
            self._pending = None  # lets go of its working arrays


def _tracks(channel: Channel) -> list[Track]:
    if channel.settings("tests")["scope"] == "all":
        return [channel.track(LeagueTrack)]
    return [channel.track(BatteryTrack)]


def _evidence(channel: Channel, result: Result, page: Page, cell: Rect) -> Panel | Note:
    evidence, area = result.evidence, page.plot(cell)
    if evidence is None:
        return Note(area, f"{result.name}: {result.meaning}", "muted", centred=True)
    if isinstance(evidence, Chart):
        return replace(chart_panel(evidence, page, cell), title=result.name)
    if hasattr(evidence, "normal"):
        terms = list(enumerate(evidence.normal))
    else:
        terms = list(zip((0, *evidence.lags), evidence.signs, strict=True))
    u = channel.track(BatteryTrack).uniforms.values
    count = min(len(u) - terms[-1][0], _FOLDED_POINTS)
    folded = (sum(h * u[lag : lag + count] for lag, h in terms) + 0.5) % 1 - 0.5
    axes = Axis("uₙ", 0, 1), Axis("the relation, mod 1", -0.55, 0.55)
    points = scatter(
        u[:count],
        folded,
        axes,
        page,
        area,
        label="noise would fill this; click to see it in the cloud",
    )
    link = pattern_link(evidence, channel.settings("cloud3d"), not channel.subject.external)
    return Panel(area, *axes, [points], result.name, link=link)


def _p_text(p: float | None) -> str:
    return "" if p is None else "< 10⁻³⁰⁰" if p < 1e-300 else number(p, 2)


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    settings = channel.settings("tests")
    if settings["scope"] == "all":
        return draw_league(channel.track(LeagueTrack), page, cell)
    track = channel.track(BatteryTrack)
    results = list(track.results)
    worst = min(results, key=lambda r: 2 if r.p_value is None else r.p_value, default=None)
    chosen = next((r for r in results if r.id == settings["evidence"]), worst)
    rows = [
        Row(
            (r.name, _p_text(r.p_value), r.verdict, r.meaning),
            VERDICT_COLORS[r.verdict],
            Link("tests", {"evidence": r.id}),
            r is chosen,
        )
        for r in results
    ]
    rows += [Row((test.title, "", "…", ""), "muted") for test in TESTS[len(rows) :]]
    header = ("test", "p-value", "verdict", "what it found")
    upper, lower = cell.cut_top(1.7 * page.em * (len(rows) + 1))
    shown = (*header[:3], f"{header[3]}  ({_LEVELS})")
    table = Table(
        upper.inset(page.em, 0.3 * page.em, page.em, 0), shown, tuple(rows), "lrll", len(rows), 2
    )
    if cell.width < 55 * page.em:  # no room for the sentences; the chosen one goes underneath
        short = tuple(replace(row, cells=row.cells[:3]) for row in rows)
        table = replace(table, header=header[:3], rows=short, alignment="lrl")
    figure = Figure(
        [table, _evidence(channel, chosen, page, lower)] if chosen else [table],
        f"{len(results)} of {len(TESTS)} tests made, on {track.uniforms.count:,} uniforms.",
        data=Data(header, lambda: [(r.name, r.p_value, r.verdict, r.meaning) for r in results]),
    )
    if len(results) < len(TESTS):
        return figure
    verdict = overall(results)
    tested = (
        "samples, made uniform by the chosen distribution" if channel.holds_samples else "uniforms"
    )
    unlisted = f" {chosen.name}: {chosen.meaning}" if chosen and table.header != shown else ""
    return replace(
        figure,
        sentence=(
            f"Verdict on {track.uniforms.count:,} {tested}: {verdict.verdict}. "
            f"{verdict.reason}{unlisted}"
        ),
        headline=verdict.verdict,
        facts={
            "verdict": verdict.verdict,
            "failed": [r.id for r in results if r.verdict == "fail"],
        },
    )


TESTS_VIEW = View(
    id="tests",
    title="Tests",
    help="A quick battery on the source's uniforms. Click a row to see its evidence.",
    params=(
        Choice(
            "scope",
            "this",
            "What to test",
            {"this": "This source", "all": "Every generator"},
            label="Test",
        ),
        Choice(
            "evidence",
            "worst",
            "Whose picture to show",
            {"worst": "Smallest p-value", **{test.id: test.title for test in TESTS}},
            label="Evidence",
            when=("scope", ("this",)),
        ),
    ),
    tracks=_tracks,
    draw=_draw,
    uses_sampler=False,
    has_table=True,
    suits=always,
)
