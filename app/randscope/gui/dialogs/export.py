"""Asks what kind of picture to export, and how big."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from randscope.core.errors import InputError
from randscope.core.params import Choice, Whole
from randscope.gui.dialogs.base import Dialog, choose_file
from randscope.gui.export import LARGEST_SIDE, SMALLEST_SIDE, PictureFile
from randscope.gui.form import Form
from randscope.gui.widgets import button, column, label, row, sentence, show_text

_FORMATS = {
    "png": "PNG image",
    "svg": "SVG, with vector axes and text",
    "pdf": "PDF, with vector axes and text",
    "gif": "Animated GIF",
}
_PARAMS = (
    Choice("format", "png", "The kind of file", _FORMATS, label="Format"),
    Choice(
        "animation",
        "run",
        "What moves",
        {"run": "The run, from its seed", "orbit": "One orbit of the cube"},
        label="Animate",
        when=("format", ("gif",)),
    ),
    Whole("width", 1600, "In pixels", SMALLEST_SIDE, LARGEST_SIDE, label="Width"),
    Whole("height", 900, "In pixels", SMALLEST_SIDE, LARGEST_SIDE, label="Height"),
    Choice("theme", "light", "The colours", {"light": "Light", "dark": "Dark"}, label="Theme"),
)


class ExportDialog(Dialog):
    def __init__(
        self, parent: QWidget, view: str, theme: str, export: Callable[[PictureFile], None]
    ) -> None:
        super().__init__(parent, "Export the picture", 420, 100)
        self._view, self._export = view, export
        self.form, self.problem = Form(_PARAMS), label(role="problem")
        self.form.set_values({"theme": theme, "animation": "orbit" if view == "cloud3d" else "run"})
        self.save = button("Save…", self._ask_where, role="primary")
        self.save.setDefault(True)
        self.problem.hide()
        self.setLayout(
            column(
                self.form,
                self.problem,
                None,
                row(None, button("Cancel", self.reject), self.save),
                margin=14,
                spacing=10,
            )
        )

    def _picture(self, path: str) -> PictureFile | None:
        try:
            values = {name: field.value() for name, field in self.form.fields.items()}
            return PictureFile(
                path, values["width"], values["height"], values["theme"], "", values["animation"]
            )
        except InputError as error:
            show_text(self.problem, "" if self.form.explain(error) else sentence(error))
            return None

    def _ask_where(self) -> None:
        format = self.form.values["format"]
        if picture := self._picture(f"{self._view}.{format}"):
            choose_file(
                self,
                "Export the picture",
                f"{format.upper()} (*.{format})",
                self._save_to,
                picture.path,
            )

    def _save_to(self, path: str) -> None:
        if picture := self._picture(path):
            self._export(picture)
            self.accept()
