"""Shows what was understood of the user's numbers, and lets them correct it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path

from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QWidget

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.data.dataset import Dataset
from randscope.data.formats import preview_lines
from randscope.data.options import selectable
from randscope.data.parameters import READ_OPTIONS, as_field
from randscope.gui.dialogs.base import Dialog, code_box
from randscope.gui.form import Form
from randscope.gui.jobs import Job
from randscope.gui.session import Session
from randscope.gui.widgets import Menu, button, column, holder, label, row, sentence, show_text
from randscope.streams.references import NO_SAMPLER
from randscope.streams.subject import STDIN, Subject, reading_text

_FIRST_VALUES = 6
_MOST_OFFERS = 3


class ReadingDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        subject: Subject,
        use: Callable[[Subject, Dataset | None], None],
    ) -> None:
        super().__init__(parent, "Your numbers", 860, 520)
        self._session, self._subject, self._use = session, subject, use
        self._job: Job | None = None
        self._dataset: Dataset | None = None
        self._offered: list[Remedy] = []
        self._reading_before = subject.reading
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
        self.offers = [button("", partial(self._follow, at)) for at in range(_MOST_OFFERS)]
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.use = button("Use these numbers", self._accept, role="primary")
        self.use.setDefault(True)
        options = holder(column(self.columns, self.form, None))
        options.setFixedWidth(330)
        top = row(self.lines, options, spacing=14)
        buttons = row(*self.offers, None, button("Cancel", self.reject), self.use)
        layout = column(
            label(replace(subject, reading="").source_title, "heading"),
            top,
            self.summary,
            self.opening,
            self.problem,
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
        sources = self._session.sources

        def work(job: Job) -> tuple[Dataset, list[object]]:
            if subject.input not in (None, STDIN):
                text = "\n".join(preview_lines(Path(str(subject.input))))
                job.post(lambda: self.lines.setPlainText(text))
            dataset = sources.dataset(subject, job.progress)
            assert dataset is not None
            return dataset, dataset.first(_FIRST_VALUES if dataset.width == 1 else 2).tolist()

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
        self._offer([])
        self.bar.hide()

    def _understood(self, result: tuple[Dataset, list[object]]) -> None:
        self._dataset, first = result
        opening = "They begin " + ",  ".join(str(value)[:100] for value in first) + " …"
        warnings = " ".join(note.sentence(as_field) for note in self._dataset.notes)
        self._show(self._dataset.description, opening, warnings)
        self._offer_columns(self._dataset.columns)
        self.use.setEnabled(True)

    def _offer(self, remedies: Sequence[Remedy]) -> None:
        """A button for each remedy that names a value."""
        self._offered = [remedy for remedy in remedies if remedy.value][:_MOST_OFFERS]
        for offer, remedy in zip_longest(self.offers, self._offered):
            offer.setVisible(remedy is not None)
            if remedy:
                offer.setText(
                    as_field(remedy.option or "", remedy.value).strip("“”").replace("&", "&&")
                )

    def _follow(self, at: int) -> None:
        _, option, value = self._offered[at]
        param = next(param for param in READ_OPTIONS if param.name == option)
        self.form.set_values({param.name: param.parse(value)})
        self._read()

    def _refused(self, error: Exception) -> None:
        self._show(problem=sentence(error))
        if not isinstance(error, InputError):
            self._session.report(error)
            return
        self._offer(error.message.remedies)
        if error.choices:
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
        # What the numbers were held against says nothing about another reading of them.
        same = self._subject.reading == self._reading_before
        self._use(
            self._subject if same else replace(self._subject, sampler=NO_SAMPLER), self._dataset
        )
        self.accept()
