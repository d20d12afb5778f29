"""What test() and plot() return. Each shows itself in a notebook."""

import os
from dataclasses import replace

from randscope.api.inputs import COUNT
from randscope.core.errors import InputError
from randscope.core.messages import as_keyword
from randscope.core.params import Choice, Whole
from randscope.core.system import library_problem
from randscope.core.types import no_progress
from randscope.engine.report_page import Painter, report_html
from randscope.engine.run import still
from randscope.scenes.scene import MOST_COUNT, Scene
from randscope.streams.examination import examine
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

_THEME = Choice("theme", "light", "", {"light": "", "dark": ""})
_SIDE = Whole("size", 1, "")


class Report:
    """What randscope.test() found.

    verdict   "pass", "suspect" or "fail"
    findings  what is wrong, the most important first; each has id, p_value, verdict, sentence
              and facts
    tests     every test that applies; each has id, name, p_value, verdict and meaning
    kind      what the data were taken to be
    warnings  sentences on all that was left out, assumed or is in doubt
    """

    def __init__(self, subject: Subject, sources: Sources, count: int | None) -> None:
        dataset = sources.dataset(subject)
        assert dataset
        self._report = report = examine(subject, sources, count=COUNT.parse(count) or MOST_COUNT)
        self._title, self._about = subject.title, [dataset.description, *dataset.warnings]
        self.verdict, self.kind = report.verdict, report.kind
        self.findings, self.tests = list(report.findings), list(report.tests)
        self.warnings = [*dataset.warnings, *report.remarks]

    def __repr__(self) -> str:
        report = self._report
        lines = [f"Verdict: {report.headline}. {report.reason}"]
        lines += [f"Also: {finding.sentence}" for finding in report.findings[1:]]
        return "\n".join(
            filter(None, [*lines, report.symptoms_sentence, *self._about, *report.remarks])
        )

    def _repr_html_(self) -> str:
        paint = None if library_problem(window=False) else _painter("light")
        return report_html(self._report, self._title, self._about, paint)


class Plot:
    """A picture that randscope.plot() made.

    sentence    what it shows, in words
    warnings    as for read(); what was left out is also written above the picture
    save(path)  writes it as .png, .svg, .pdf or .gif
    """

    def __init__(self, scene: Scene, sources: Sources, size: tuple[int, int], theme: str) -> None:
        if problem := library_problem(window=False):
            raise InputError(problem)
        from randscope.gui.export import PictureFile

        if not (isinstance(size, tuple | list) and len(size) == 2):
            raise InputError("size must be two numbers of pixels, as in (1100, 620)")
        width, height = map(_SIDE.parse, size)
        self._scene, self._sources = scene, sources
        dataset = sources.dataset(scene.subject)
        assert dataset
        self.warnings = dataset.warnings
        losses = " ".join(note.sentence(as_keyword) for note in dataset.notes)
        self._picture = PictureFile("plot.png", width, height, _THEME.parse(theme), losses)
        self._figure = still(scene, sources).figure(self._picture.page, losses)
        if self._figure.refusal:
            raise InputError(self._figure.refusal.reason)
        self.sentence = self._figure.sentence

    def save(self, path: str | os.PathLike[str]) -> None:
        """Raises InputError for another ending, or where the file cannot be written."""
        from randscope.gui.export import export_without_window

        picture = replace(self._picture, path=os.fspath(path))
        export_without_window(picture, self._scene, self._sources, no_progress)

    def __repr__(self) -> str:
        return self.sentence

    def _repr_png_(self) -> bytes:
        return _painter(self._picture.theme)(self._figure, self._picture.page)


def _painter(theme: str) -> Painter:
    from randscope.gui.export import painter_without_window

    return painter_without_window(theme)
