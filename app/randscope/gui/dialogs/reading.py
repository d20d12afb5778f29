"""Shows what was understood of the user's numbers, and lets them correct it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QWidget

from randscope.core.errors import InputError
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.data.feed import Feed
from randscope.data.options import READ_OPTIONS, as_field, selectable
from randscope.data.sources import preview_lines
from randscope.gui.dialogs.base import Dialog, code_box
from randscope.gui.dialogs.meaning import MeaningChoice, is_few
from randscope.gui.form import Form
from randscope.gui.jobs import Job
from randscope.gui.session import Session
from randscope.gui.widgets import Menu, button, column, holder, label, row, sentence, show_text
from randscope.streams.matching import mostly_outside
from randscope.streams.subject import STDIN, Subject, reading_text

_FIRST_VALUES = 6
_JUDGED_VALUES = 1_000_000


class _Understood(NamedTuple):
    feed: Feed
    opening: Floats
    far_off: bool  # from the distribution that is offered first


class ReadingDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        subject: Subject,
        use: Callable[[Subject, int | None], None],
    ) -> None:
        super().__init__(parent, "Your numbers", 860, 520)
        self._session, self._subject, self._use = session, subject, use
        self._job: Job | None = None
        self._length: int | None = None
        self.lines = code_box()
        self.lines.setReadOnly(True)
        self.lines.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.form = Form(
            [p for p in READ_OPTIONS if not subject.python or p.name in ("values", "range")]
        )
        self.form.set_values(
            {
                name: value
                for name, value in subject.read_options.items()
                if name in self.form.values
            }
        )
        self.form.edited.connect(self._read)
        self.summary, self.opening, self.problem = (
            label(),
            label(role="muted"),
            label(role="problem"),
        )
        self.columns = Menu()
        self.columns.setPlaceholderText("Choose a column…")
        self.columns.activated.connect(self._column_chosen)
        self.meaning = MeaningChoice(subject.sampler)
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.use = button("Use these numbers", self._accept, role="primary")
        self.use.setDefault(True)
        options = holder(column(self.columns, self.form, None))
        options.setFixedWidth(330)
        top = row(self.lines, options, spacing=14)
        buttons = row(None, button("Cancel", self.reject), self.use)
        layout = column(
            label(replace(subject, reading="").source_title, "heading"),
            top,
            self.summary,
            self.opening,
            self.problem,
            self.meaning,
            self.bar,
            buttons,
            margin=14,
            spacing=8,
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.columns.hide()
        self.finished.connect(self._stop)
        self._read()

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()

    def _column_chosen(self) -> None:
        self.form.set_values({"column": selectable(self.columns.currentText())})
        self._read()

    def _read(self) -> None:
        self._stop()
        reading = reading_text({**self._subject.read_options, **self.form.values})
        self._subject = subject = replace(self._subject, reading=reading)
        sources, offered = self._session.sources, self.meaning.sampler

        def work(job: Job) -> _Understood:
            if subject.input not in (None, STDIN):
                text = "\n".join(preview_lines(str(subject.input)))
                job.post(lambda: self.lines.setPlainText(text))
            feed = sources.feed(subject, job.progress)
            assert feed is not None
            plain = sources.open(replace(subject, sampler="uniform", state=None))
            judged = feed.length and (feed.kind == "samples" or is_few(feed.integers))
            values = plain.read(_JUDGED_VALUES if judged else _FIRST_VALUES)
            return _Understood(
                feed, values, feed.kind == "samples" and mostly_outside(offered, values)
            )

        self._show(summary="Reading…")
        self.bar.show()
        self._job = self._session.jobs.start(
            work,
            self._understood,
            self._refused,
            lambda share: self.bar.setValue(int(1000 * share)),
        )

    def _show(self, summary: str = "", opening: str = "", problem: str = "") -> None:
        for widget, text in (
            (self.summary, summary),
            (self.opening, opening),
            (self.problem, problem),
        ):
            show_text(widget, text)
        self.use.setEnabled(False)
        self.meaning.hide()
        self.bar.hide()

    def _understood(self, result: _Understood) -> None:
        feed, self._length = result.feed, result.feed.length
        first, integers = result.opening[:_FIRST_VALUES], feed.integers
        if is_few(integers):
            first = integers.start + (first * len(integers)).round()
        opening = "They begin " + ",  ".join(number(value, 8) for value in first.tolist()) + " …"
        self._show(feed.summary, opening, " ".join(note.sentence(as_field) for note in feed.notes))
        self.meaning.offer(feed, result.opening, result.far_off, self.form.values["range"])
        self._offer_columns(feed.columns)
        self.use.setEnabled(True)

    def _refused(self, error: Exception) -> None:
        self._show(problem=sentence(error))
        if not isinstance(error, InputError):
            self._session.report(error)
        elif error.choices:
            self._offer_columns(error.choices)
            self.columns.setFocus()
        elif error.field in self.form.fields:
            self.form.fields[error.field].widget.setFocus()

    def _offer_columns(self, columns: Sequence[str]) -> None:
        self.columns.clear()
        self.columns.addItems(columns[:200])
        self.columns.setCurrentIndex(self.columns.findText(self.form.values.get("column", "")))
        self.columns.setVisible(len(columns) > 1)

    def _accept(self) -> None:
        self._use(self.meaning.applied_to(self._subject), self._length)
        self.accept()
