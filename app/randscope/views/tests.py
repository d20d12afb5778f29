"""The report: its verdict and findings first, then the table, and the evidence of a chosen row."""

from collections.abc import Sequence
from dataclasses import replace

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.results import Result
from randscope.analysis.diagnosis import causes, failures
from randscope.analysis.evidence import Relation
from randscope.analysis.examining import MOST_TESTED, SAMPLER_CHECKS
from randscope.analysis.looks import Outcomes
from randscope.analysis.report import OF_SAMPLES, Finding, Report, row
from randscope.analysis.significance import FAIL_BELOW
from randscope.core.params import Choice, Whole
from randscope.core.text import bare_p_value, counted
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Data, Figure, Link, Note, Panel, Row, Table
from randscope.streams.references import NO_SAMPLER
from randscope.views.base import View
from randscope.views.evidence import evidence_panels
from randscope.views.evidence.growth import growth_panel
from randscope.views.league import VERDICT_COLORS, LeagueTrack, draw_league
from randscope.views.patterns import pattern_link
from randscope.views.settings import always
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.report import report_track

Part = Panel | Note | Table

_MOST_OTHER_FINDINGS = 3
_ROW_EMS = 1.5
_TABLE_EMS = 23
_SIDE_BY_SIDE_EMS = 58
_GROWTH = "growth"  # in place of a test's id
_HEADER = ("test", "p-value", "verdict")


def _tracks(channel: Channel) -> list[Track]:
    if channel.settings("tests")["scope"] == "all":
        return [channel.track(LeagueTrack)]
    return [report_track(channel)]


def _answer(report: Report, finding: Finding | None, page: Page, cell: Rect) -> list[Part]:
    """The verdict beside the sentence of the finding that is on show."""
    em, wide = page.em, cell.width > _SIDE_BY_SIDE_EMS * page.em
    word, words = cell.inset(em, 0, em, 0.7 * em).columns(*((1, 6.2) if wide else (1, 3.4)))
    statement, hint = (finding.statement, finding.hint) if finding else (report.reason, "")
    upper, lower = words.rows(2, 1) if hint else (words, words)
    color = VERDICT_COLORS[report.headline]
    parts: list[Part] = [
        Note(word.inset(0, 0, em, 0), report.headline.capitalize(), color, 2.1, bold=True),
        Note(upper, statement, size=1.35, bold=bool(finding)),
    ]
    return parts + [Note(lower, hint, "muted", 1.1)] * bool(hint)


def _so_far(outcomes: Outcomes, page: Page, cell: Rect) -> list[Part]:
    """While the first block is being tested: a sure finding shows as soon as it is made."""
    word, words = cell.inset(page.em, 0, page.em, 0.7 * page.em).columns(1, 3.4)
    sure = [f.cause.statement for f in causes(failures(outcomes)) if f.p_value < FAIL_BELOW]
    return [
        Note(word, "Testing…", "muted", 2.1, bold=True),
        *(Note(words, f"So far: {statement}", size=1.35) for statement in sure[:1]),
    ]


def _findings_table(report: Report, shown: Finding | None, page: Page, area: Rect) -> Table:
    rows = tuple(
        Row((f.verdict, f.statement), VERDICT_COLORS[f.verdict], _link(f.check), f is shown)
        for f in report.findings[: _MOST_OTHER_FINDINGS + 1]
    )
    header = ("", counted(len(report.findings), "finding"))
    return Table(area.inset(page.em, 0, page.em, 0), header, rows, "ll", len(rows), 0)


def _link(check: str) -> Link:
    return Link("tests", {"evidence": check})


def _table(
    results: Sequence[Result],
    report: Report | None,
    chosen: Result | None,
    start: int,
    page: Page,
    area: Rect,
) -> Table:

    def as_row(result: Result) -> Row:
        verdict = report.standing(result) if report else result.verdict
        cells = result.name, "" if result.p_value is None else bare_p_value(result.p_value), verdict
        return Row(
            cells, VERDICT_COLORS[verdict], _link(result.id), result is chosen, result.meaning
        )

    capacity = max(int(area.height / (_ROW_EMS * page.em)) - 1, 2)
    growth = [Row(("All, as the data grow", "", ""), link=_link(_GROWTH), selected=not chosen)]
    growth *= bool(report and report.looks)
    last_start = max(len(results) + len(growth) - capacity, 0) + 1
    rows = [*growth, *map(as_row, results[min(start, last_start) - 1 :])]
    if len(rows) > capacity:
        more = Link("tests", {"start": min(start + capacity - 1 - len(growth), last_start)})
        rows[capacity - 1 :] = [Row((f"{len(rows) - capacity + 1} more…", "", ""), link=more)]
    return Table(area, _HEADER, tuple(rows), "lrl", capacity, 2, ("tests", "start", last_start))


def _evidence(
    channel: Channel, result: Result, explained: bool, page: Page, cell: Rect
) -> list[Part]:
    """What the row measured stands under its picture, unless a finding has `explained` that."""
    if result.evidence is None:
        return [
            Note(page.plot(cell), f"{result.name}: {result.meaning}", "muted", 1.1, centred=True)
        ]
    parts: list[Part] = []
    if not explained:
        cell, caption = cell.cut_bottom(2.6 * page.em)
        parts.append(
            Note(caption.inset(2 * page.em, 0, page.em, 0), result.meaning, "muted", centred=True)
        )
    first, *others = evidence_panels(result.evidence, page, cell)
    first = replace(first, title=first.title or result.name)
    if isinstance(result.evidence, Relation) and channel.has_uniforms:
        endless = not channel.subject.external
        link = pattern_link(result.evidence.pattern, channel.settings("cloud3d"), endless)
        first = replace(first, title=f"{result.name}: click to see the cloud", link=link)
    return [first, *others, *parts]


def _chosen(results: Sequence[Result], report: Report | None, wanted: str) -> Result | None:
    if report and report.looks and wanted in ("worst", _GROWTH):
        return None
    wanted = wanted if any(r.id == wanted for r in results) or not report else report.leading_test
    return next((result for result in results if result.id == wanted), None)


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    settings, em = channel.settings("tests"), page.em
    if settings["scope"] == "all":
        return draw_league(channel.track(LeagueTrack), page, cell)
    examination = report_track(channel).examination
    report = examination.report
    results = report.ranked_tests if report else [row(*pair) for pair in examination.outcomes]
    chosen = _chosen(results, report, settings["evidence"])
    findings = report.findings if report else ()
    shown = next((f for f in findings if chosen and f.check == chosen.id), None)
    wide = cell.width > _SIDE_BY_SIDE_EMS * em
    top, cell = cell.cut_top((5.9 if wide else 8) * em)
    parts = _so_far(examination.outcomes, page, top)
    if report:
        parts = _answer(report, shown or next(iter(findings), None), page, top)
    if report and len(findings) > 1:
        rows = min(len(findings), _MOST_OTHER_FINDINGS + 1) + 1
        strip, cell = cell.cut_top(_ROW_EMS * rows * em)
        parts.append(_findings_table(report, shown, page, strip))
    if wide:
        picture, side = cell.columns(cell.width - _TABLE_EMS * em, _TABLE_EMS * em)
    else:
        picture, side = cell.rows(2, 1)
    parts.append(
        _table(results, report, chosen, settings["start"], page, side.inset(em, 0.3 * em, em, 0))
    )
    if chosen:
        parts += _evidence(channel, chosen, shown is not None, page, picture)
    elif report and report.looks:
        parts.append(growth_panel(report, page, picture))
    data = Data(
        (*_HEADER, "what it found"),
        lambda: [(r.name, r.p_value, r.verdict, r.meaning) for r in results],
    )
    if not report:
        return Figure(parts, f"{counted(len(results), 'test')} made so far.", data=data)
    verdict = f"Verdict on {report.tested}: {report.headline}."
    rest = " ".join(
        filter(None, [report.first_failure_sentence, report.symptoms_sentence, *report.remarks])
    )
    facts = {
        "verdict": report.verdict,
        "failed": [r.id for r in results if r.verdict == "fail"],
        "values": report.count,
        "findings": [finding.id for finding in findings],
    }
    sentence = " ".join(filter(None, [verdict, report.reason, rest]))
    return Figure(parts, sentence, "", facts, data, footnote=f"{verdict} {rest}")


def _relevant(name: str, channel: Channel) -> bool:
    setting, _, option = name.partition("=")
    if setting == "scope":  # the table of every generator is no view of the user's data
        return not channel.subject.external or channel.settings("tests")["scope"] == "all"
    if option == _GROWTH:
        return channel.end > MOST_TESTED
    if option.startswith(OF_SAMPLES):
        return channel.reference is None and channel.subject.sampler != NO_SAMPLER
    kind = channel.kind or "uniforms"
    return all(kind in check.kinds for check in CHECKS if check.id == option)


TESTS_VIEW = View(
    id="tests",
    title="Tests",
    help="What is wrong, if anything. Click a row for its evidence. Endless keeps testing.",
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
            {
                "worst": "First finding",
                _GROWTH: "As the data grow",
                **{check.id: check.title for check in CHECKS},
                **{OF_SAMPLES + c.id: f"Samples: {c.title.lower()}" for c in SAMPLER_CHECKS},
            },
            label="Evidence",
            when=("scope", ("this",)),
        ),
        Whole("start", 1, "The first row of the table that is shown", 1, 100, hidden=True),
    ),
    relevant=_relevant,
    tracks=_tracks,
    draw=_draw,
    has_table=True,
    suits=always,
)
