"""The user's own numbers in the window. NumPy makes them, from seeds that give no false alarm."""

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication

from driver import click, pick
from randscope.figure.marks import Dots, Label
from randscope.gui.dialogs.reading import ReadingDialog
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject
from support import DATA, marks

DICE = np.random.default_rng(2).integers(1, 7, 5000)


def opened(app, path, text=None):
    if text is not None:
        path.write_text(text)
    app.window.opener.open_path(str(path))
    app.until(lambda: app.session.scene.subject.input == str(path))
    app.settle()


def lines(values):
    return "".join(f"{value}\n" for value in values)


def tabs(app):
    bar = app.window.view_bar.tabs
    return [bar.tabText(index) for index in range(bar.count()) if bar.isTabVisible(index)]


def test_a_dropped_file_opens_at_once_and_whole_and_is_searched(launch):
    app, content = launch(Scene(speed=1.0)), QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(DATA / "inputs" / "titled-cp1252.csv"))])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    app.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, content, *buttons))
    app.until(lambda: app.figure.facts.get("samples") == 900)
    assert app.session.scene.speed is None and not app.window.findChildren(ReadingDialog)
    assert "900 uniforms" in app.words()
    app.menu("Find pattern")
    app.until(lambda: "15 planes" in app.figure.sentence)


def test_pasted_samples_are_fitted_and_can_be_held_against_another_distribution(app):
    values = np.random.default_rng(1).normal(100, 15, 2000)
    QGuiApplication.clipboard().setText(lines(values))
    app.menu("Paste numbers")
    app.until(lambda: "best fitted as normal" in app.figure.sentence)
    app.settle()
    assert app.figure.facts["mean"] == pytest.approx(values.mean())
    assert "they fit" in app.figure.sentence and "HELD AGAINST" in app.words()
    assert all(app.blue(panel).any() for panel in range(4))
    pick(app.editor.samplers, "exponential")
    app.until(lambda: "do not fit" in app.figure.sentence)


def test_a_die_is_six_bars_and_full_cells_with_nothing_that_does_not_apply(app, tmp_path):
    opened(app, tmp_path / "dice.txt", lines(DICE))
    (dots,) = marks(app.figure, "exact PMF")
    assert dots.x.tolist() == [1, 2, 3, 4, 5, 6] and "they fit" in app.figure.sentence
    assert tabs(app) == ["Overview", "2-D", "3-D", "Histogram", "Sequence", "Tests", "Predict"]
    assert not app.editor.samplers.isVisible() and not app.editor.new_seed.isVisible()
    app.show_view("2-D")
    written = {(m.x, m.y): m.text for m in app.figure.panels[0].marks if isinstance(m, Label)}
    assert written[2, 5] == str(np.sum((DICE[:-1] == 2) & (DICE[1:] == 5)))
    app.show_view("3-D")
    assert sum(len(m.x) for m in app.figure.panels[0].marks if isinstance(m, Dots)) == 6**3
    pick(app.editor.generators, "randu")
    app.until(lambda: len(tabs(app)) == 12 and app.editor.samplers.isVisible())
    assert app.session.scene.count == Scene().count


def test_the_other_reading_is_one_click_away(app, tmp_path):
    opened(app, tmp_path / "dice.txt", lines(DICE))
    (offer,) = app.editor.data.offers
    assert offer.text() == "Read as samples"
    click(offer)
    app.until(lambda: "5,000 samples between 1 and 6" in app.words())


def test_symbols_label_their_axes_and_stay_text(app, tmp_path):
    opened(app, tmp_path / "flips.txt", lines(np.where(DICE > 3, "<b>Heads", "Tails")))
    app.show_view("Histogram")
    assert app.figure.panels[0].x.names == ("<b>Heads", "Tails")
    assert "“<b>Heads” and “Tails”" in app.words()


def test_a_tally_has_no_view_that_needs_an_order(app, tmp_path):
    counts = np.bincount(DICE)[1:]
    rows = lines(f"{face},{count}" for face, count in enumerate(counts, 1))
    opened(app, tmp_path / "tally.csv", "face,count\n" + rows)
    assert tabs(app) == ["Overview", "Histogram", "Tests"]
    assert [row[2] for row in app.figure.data.rows()][1:-1] == counts.tolist()


def test_points_show_as_points(app, tmp_path):
    points = np.random.default_rng(1).normal(size=(2000, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    opened(app, tmp_path / "p.csv", "x,y,z\n" + lines(",".join(map(str, p)) for p in points))
    app.show_view("2-D")
    assert (app.figure.panels[0].x.label, app.figure.facts["points"]) == ("x", 2000)
    ink = app.blue()
    assert ink.any() and not ink[:20, :20].any() and not ink[-20:, -20:].any()


def test_unlike_columns_are_asked_about(app, tmp_path):
    heights = np.random.default_rng(2).normal(170, 10, 5000)
    rows = lines(f"{h},{d}" for h, d in zip(heights, DICE, strict=True))
    (tmp_path / "survey.csv").write_text("height,die\n" + rows)
    app.window.opener.open_path(str(tmp_path / "survey.csv"))
    dialog = app.dialog(ReadingDialog)
    app.until(dialog.columns.isVisible)
    assert not dialog.use.isEnabled() and "--" not in dialog.problem.text()
    assert "height,die" in dialog.lines.toPlainText()
    dialog.columns.setCurrentText("height")
    dialog.columns.activated.emit(dialog.columns.currentIndex())
    app.until(dialog.use.isEnabled)
    click(dialog.use)
    app.settle()
    assert "survey.csv, column height" in app.figure.parts[-1].text
    assert app.figure.facts["mean"] == pytest.approx(heights.mean())


def test_a_bad_cell_is_reported_by_line_and_its_remedy_is_a_button(launch, tmp_path):
    (tmp_path / "bad.txt").write_text("0.1\n0.2\n0.3\n0.6\n0.7\n0.4x\n0.5\n")
    app = launch(Scene(Subject(input=str(tmp_path / "bad.txt"))))
    dialog = app.dialog(ReadingDialog)
    app.until(lambda: "line 6" in dialog.problem.text())
    assert not dialog.use.isEnabled()
    click(next(offer for offer in dialog.offers if offer.text() == "Bad cells: Leave out"))
    app.until(dialog.use.isEnabled)
    click(dialog.use)
    app.until(lambda: app.figure.facts.get("samples") == 6 and "cost 1 value" in app.words())


def test_find_pattern_shows_the_first_finding_and_the_report_is_exported(app, tmp_path):
    loaded = np.random.default_rng(1).choice(6, 5000, p=[0.15] * 5 + [0.25]) + 1
    opened(app, tmp_path / "loaded.txt", lines(loaded))
    click(app.window.view_bar.find_pattern)
    app.until(lambda: app.figure.facts.get("findings"))
    app.settle()
    large = [part.text for part in app.figure.parts if getattr(part, "size", 1) > 1.2]
    assert large[0] == "Fail" and "come" in large[1]
    rgb = app.pixels(0)
    pink = (rgb[..., 0] - rgb[..., 1] > 60) & (rgb[..., 2] > rgb[..., 1])
    assert pink.any() and not pink[:, rgb.shape[1] // 3 : 2 * rgb.shape[1] // 3].any()
    app.window.saver.save_report(str(tmp_path / "r.html"))
    app.until(lambda: "Saved" in app.words())
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert large[1] in page and "data:image/png" in page
