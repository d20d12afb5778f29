"""Names the generator from its numbers alone, and draws its next values before they come."""

from randscope.core.params import Flag, Whole
from randscope.core.text import counted
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Data, Figure, Link, Note, Panel, Row, Table
from randscope.streams.identification import FOUND, NO_FIT, TOO_FEW, Identification
from randscope.streams.identification.answer import TRIED_HEADER
from randscope.streams.identification.origins import subject_of
from randscope.views.base import View
from randscope.views.predict.rings import Ledger, ledger_table, rings_panel
from randscope.views.settings import is_ordered
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.prediction import PredictionTrack

Part = Panel | Note | Table

_OPENS_AT = 8  # values, which leaves a third of a dozen for Step
_SIDE_EMS, _NARROW_SIDE_EMS = 31, 20
_SIDE_BY_SIDE_EMS = 52
_LONG_NUMBER = 12  # characters
_OUTCOME_COLORS = {FOUND: "green", NO_FIT: "text", TOO_FEW: "orange"}
_NO_VERDICT = "Being predictable does not make a generator bad for simulation."


def _track(channel: Channel) -> PredictionTrack:
    settings = channel.settings("predict")
    if channel.dataset:
        return channel.track(PredictionTrack, False, None)
    raw = settings["integers"]
    return channel.track(PredictionTrack, raw, None if raw else settings["decimals"])


def _tracks(channel: Channel) -> list[Track]:
    track = _track(channel)
    return [track, track.search]


def _answer(track: PredictionTrack, page: Page, cell: Rect) -> list[Part]:
    em, found = page.em, track.search.found
    upper, lower = cell.inset(em, 0, em, 0.5 * em).rows(2.4, max(cell.height / em - 2.9, 1))
    if found and (claim := found.hypothesis):
        detail = " ".join(filter(None, [claim.detail + "." * bool(claim.caveat), claim.caveat]))
        return [
            Note(upper, claim.statement, size=1.6, bold=True),
            Note(lower, detail, "muted", 1.1),
        ]
    if found:
        return [
            Note(upper, found.statement, size=1.6, bold=True),
            Note(lower, found.evidence, "muted", 1.1),
        ]
    waiting = "Looking for the generator…" if track.search.busy else "Which generator is this?"
    return [
        Note(upper, waiting, "muted", 1.6, bold=True),
        Note(lower, "The search sees the numbers, and nothing of their source.", "muted", 1.1),
    ]


def _coming(track: PredictionTrack, ledger: Ledger) -> tuple[str, str]:
    """The first value that nobody has seen yet, under its heading."""
    found = track.search.found
    assert found
    if track.total:
        return f"After your {track.total:,} values comes", ledger.text(found.predict(1)[0])
    return f"Value {ledger.drawn + 1:,} will be", ledger.predicted_text(ledger.drawn)


def _forecast(track: PredictionTrack, ledger: Ledger, page: Page, cell: Rect) -> list[Part]:
    heading, cell = cell.cut_top(1.6 * page.em)
    figure, cell = cell.cut_top(3.3 * page.em)
    words, value = _coming(track, ledger)
    return [
        Note(heading, words, "muted", 1.15, centred=True),
        Note(figure, value, "orange", 2.8, bold=True, centred=True),
        ledger_table(ledger, page, cell),
    ]


def _tried(found: Identification, area: Rect) -> Table:
    rows = tuple(Row(row, _OUTCOME_COLORS.get(row.outcome, "muted")) for row in found.attempts)
    return Table(area, TRIED_HEADER, rows, "lll", len(rows), 2)


def _recovered(channel: Channel, track: PredictionTrack) -> Link | None:
    """It goes on from where the values end, and shows its own as they were written."""
    found = track.search.found
    origin = found.hypothesis.origin if found and found.hypothesis else None
    if not (found and origin):
        return None
    subject = track.remembered(found.hypothesis, lambda: subject_of(origin))
    if subject.title == channel.subject.title and not subject.state:
        return None
    decimals = None if origin.raw else found.numbers.notation.decimals
    return Link(
        "predict",
        {"integers": origin.raw, "decimals": decimals and min(max(decimals, 1), 15)},
        subject.generator,
        subject.seed,
        min(track.total or len(track.values), len(found.numbers)) - origin.place,
        sampler=subject.sampler,
        state=subject.state,
    )


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    track, em = _track(channel), page.em
    ledger, found = Ledger.of(track), track.search.found
    caveat = found and found.hypothesis and found.hypothesis.caveat
    top, cell = cell.cut_top((6 if caveat else 4.6) * em)
    short = ledger.predicts and len(ledger.predicted_text(ledger.drawn)) < _LONG_NUMBER
    width = (_NARROW_SIDE_EMS if short else _SIDE_EMS) * em
    wide = cell.width > _SIDE_BY_SIDE_EMS * em
    picture, side = cell.columns(cell.width - width, width) if wide else cell.rows(1, 1)
    parts = [*_answer(track, page, top), rings_panel(ledger, page, picture)]
    side = side.inset(0.5 * em, 0.3 * em, em, 0.5 * em)
    title = channel.subject.source_title if channel.dataset else ""
    if not found:
        hint = "" if track.search.busy or track.ended else "Step draws a value."
        return Figure(parts, hint, title=title)
    claim, sentence = found.hypothesis, f"{found.statement} {found.evidence}"
    facts = {
        "family": claim and claim.family,
        "generator": claim and claim.generator,
        "seed": claim and claim.seed,
        "parameters": claim.parameters if claim else {},
        "confirmed": found.claim.confirmed if found.claim else 0,
        "drawn": ledger.drawn,
    }
    if not ledger.predicts:
        more = "" if track.total else " Step or Play draws more, and it tries again."
        footnote = f"{counted(len(found.attempts), 'method')} saw only the numbers.{more}"
        data = Data(TRIED_HEADER, lambda: found.attempts)
        parts.append(_tried(found, side))
        return Figure(parts, sentence, "", facts, data, title, footnote=footnote)
    hint = "Step drops the next value into its ring."
    if ledger.drawn == track.total:
        hint = "Restart, and Step drops your values into their rings."
    return Figure(
        [*parts, *_forecast(track, ledger, page, side)],
        sentence,
        facts=facts | {"next": ledger.predicted[ledger.drawn - ledger.fitted].item()},
        data=Data(("n", "predicted", "drawn"), ledger.rows),
        title=title,
        footnote=f"{found.evidence} {hint} {_NO_VERDICT}",
        recovered=_recovered(channel, track),
    )


PREDICT = View(
    id="predict",
    title="Predict",
    help="Names the generator from its numbers alone, and rings its next values before they come.",
    params=(
        Flag("integers", False, "Show the search the generator's integers", label="Integers"),
        Whole(
            "decimals",
            None,
            "Round the values as a program might print them; blank for all their digits",
            1,
            15,
            label="Decimals",
            when=("integers", (False,)),
        ),
    ),
    relevant=lambda name, channel: not channel.dataset or name == "ranges",
    tracks=_tracks,
    draw=_draw,
    has_table=True,
    reframing=("integers",),
    opens_at=_OPENS_AT,
    suits=lambda channel: is_ordered(channel) and not channel.quasi_random,
)
