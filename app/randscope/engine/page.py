"""Puts a view's figures on the page: side by side if compared, with their titles and sentences."""

import math
from collections.abc import Sequence
from dataclasses import replace

from randscope.data.parameters import as_field
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Note, Panel, Refusal, Table
from randscope.figure.zoom import zoomed
from randscope.scenes.scene import Scene
from randscope.views import VIEWS
from randscope.views.refusals import BadSetting, NotApplicable
from randscope.views.tracks.base import DATA_ENDED, Track
from randscope.views.tracks.channel import Channel

_SENTENCE_CHARACTERS = 210  # room is kept for this many, so the picture never jumps
_CHARACTER_EMS = 0.53
_LINE_EMS = 1.25


def compose(
    scene: Scene,
    channels: Sequence[Channel],
    tracks: Sequence[Sequence[Track]],
    page: Page,
    caption: str,
    presenting: bool,
    held: Sequence[Panel] = (),
) -> Figure:
    """The first side's words and numbers, the second's under the fact "compare".

    Axes that are not zoomed stay as they are in the `held` panels.
    """
    area, em = Rect(0, 0, page.width, page.height), page.em
    parts: list[Panel | Note | Table] = []
    if caption:
        strip, area = area.cut_top(_text_height(len(caption) * 1.2, area, em * 1.1) + 0.5 * em)
        parts.append(Note(strip.inset(em, 0.4 * em, em, 0), caption, size=1.1))
    overlaid = VIEWS[scene.view].overlays
    drawn = channels[:1] if overlaid else channels
    figures, ranges = [], channels[0].settings(scene.view)["ranges"] or {}
    for side, column in enumerate(area.columns(*[1] * len(drawn))):
        own = [t for group in tracks for t in group] if overlaid else tracks[side]
        finding = scene.compare_finding if side else scene.finding
        figures.append(_side(scene, drawn[side], own, finding, page, column, presenting))
        its_held = [panel for panel in held if panel.side == side]
        shown = zoomed(figures[-1], ranges, page, its_held).parts
        parts += [replace(part, side=side) if isinstance(part, Panel) else part for part in shown]
    facts = {**figures[0].facts, **({"compare": figures[1].facts} if len(figures) > 1 else {})}
    return replace(figures[0], parts=parts, facts=facts)


def _text_height(characters: float, area: Rect, em: float) -> float:
    lines = math.ceil(characters * _CHARACTER_EMS * em / max(area.width - 2 * em, em))
    return (min(lines, 5) * _LINE_EMS + 0.5) * em


def _title(scene: Scene, channel: Channel) -> str:
    """Given samples reach every view through their distribution, so theirs is always named."""
    named = channel.holds_samples or VIEWS[scene.view].uses_sampler
    return channel.subject.title if named else channel.subject.source_title


def _notices(channel: Channel, tracks: Sequence[Track]) -> list[str]:
    """Why tracks have ended, and what they warn of."""
    endings = [track.ended for track in tracks if track.ended]
    if channel.dataset and endings:  # a live source may have said why
        endings += channel.dataset.later_notes
    # π uses its data up three times as fast, and the end of a file is no news.
    is_file = channel.dataset and channel.dataset.judged is None
    if is_file or not all(track.ended for track in tracks):
        endings = [ending for ending in endings if ending != DATA_ENDED]
    sentences = [ending.sentence(as_field) for ending in endings]
    return list(dict.fromkeys([*sentences, *(track.warning() for track in tracks)]))


def _side(
    scene: Scene,
    channel: Channel,
    tracks: Sequence[Track],
    finding: str,
    page: Page,
    area: Rect,
    presenting: bool,
) -> Figure:
    em = page.em
    size = 0.82 if presenting else 1.0
    heading, area = area.cut_top((2.2 if presenting else 1.9) * em)
    area, footing = area.cut_bottom(_text_height(_SENTENCE_CHARACTERS, area, size * em))
    try:
        figure = VIEWS[scene.view].draw(channel, page, area)
    except NotApplicable as reason:
        note = Note(area.inset(*[2 * em] * 4), str(reason), "muted", 1.2, centred=True)
        figure = Figure([note], refusal=Refusal(str(reason), isinstance(reason, BadSetting)))

    shown_finding = finding if VIEWS[scene.view].finds_patterns else ""
    opening = [*_notices(channel, tracks), shown_finding]
    sentence = " ".join(filter(None, (*opening, figure.sentence)))
    painted = " ".join(filter(None, (*opening, figure.footnote or figure.sentence)))
    heading = heading.inset(em, 0.3 * em, em, 0)
    parts = [*figure.parts, Note(footing.inset(em, 0.1 * em, em, 0.2 * em), painted, size=size)]
    if presenting and figure.headline:
        heading, key = heading.columns(3, 2)
        parts.append(Note(key, figure.headline, "blue", 1.5, bold=True, centred=True))
    both = VIEWS[scene.view].overlays and channel.partner
    title = " against ".join(
        _title(scene, side) for side in (channel.sides() if both else [channel])
    )
    parts.append(Note(heading, figure.title or title, bold=True, size=size))
    return replace(figure, parts=parts, sentence=sentence)
