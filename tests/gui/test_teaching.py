"""Lessons, presenter mode and the manual."""

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest

from driver import LEFT, click, pick
from randscope.core.resources import resource
from randscope.figure.marks import Note
from randscope.gui.dialogs.gallery import Gallery
from randscope.gui.dialogs.manual import Manual
from randscope.scenes.lessons import find_lesson, lesson_ids, load_lesson


def test_the_gallery_draws_each_lesson_and_starts_one(app):
    app.menu("Gallery")
    gallery = app.dialog(Gallery)
    last = gallery.list.item(len(lesson_ids()) - 1)
    blank = last.icon().cacheKey()
    app.until(lambda: last.icon().cacheKey() != blank)
    place = gallery.list.visualItemRect(gallery.list.item(lesson_ids().index("randu"))).center()
    QTest.mouseClick(gallery.list.viewport(), LEFT, pos=place)
    assert "RANDU was the standard" in app.words()
    click(app.window.lesson_bar.next)
    assert "2 of 7" in app.words() and app.session.scene.view == "cloud2d"


def test_presenting_is_large_and_obeys_a_clicker(launch):
    lesson = find_lesson("pi")
    app = launch(lesson=lesson)
    window, desk = app.window, app.session.frame.page.em
    window.activateWindow()
    app.until(window.isActiveWindow)
    QTest.keyClick(window, Qt.Key.Key_F5)
    app.until(lambda: window.isFullScreen() and window.isActiveWindow())
    assert not any(
        w.isVisible() for w in (window.sidebar, window.transport, window.view_bar, window.menuBar())
    )
    assert (
        window.canvas.current_page(True).em > window.canvas.current_page(False).em == desk
        or window.width() < 1000
    )

    def notes():
        return [part.text for part in app.figure.parts if isinstance(part, Note)]

    QTest.keyClick(window.canvas, Qt.Key.Key_PageDown)
    numbered = f"{lesson.steps[1].caption}  (2\xa0of\xa0{len(lesson.steps)})"
    app.until(lambda: numbered in notes() and app.figure.headline in notes())
    QTest.keyClick(window.canvas, Qt.Key.Key_Space)
    app.until(lambda: not app.session.status.playing)
    assert not app.session.status.finished
    QTest.keyClick(window.canvas, Qt.Key.Key_PageUp)
    app.until(lambda: any(note.startswith(lesson.steps[0].caption) for note in notes()))
    QTest.keyClick(window.canvas, Qt.Key.Key_Escape)
    assert window.sidebar.isVisible() and not window.isFullScreen()


def test_a_lecturer_builds_reorders_and_saves_a_lesson(app, tmp_path):
    app.menu("Build a lesson")
    editor = app.window.editor
    for generator, caption in (("vax", "<b>One</b>"), ("java", "Two")):
        pick(app.editor.generators, generator)
        app.settle()
        click(editor.add)
        QTest.keyClicks(editor.caption, caption)
    click(editor.up)
    assert not app.window.close()  # it asks first, while the lesson is unsaved
    editor.save_to(str(tmp_path / "own.json"))
    steps = load_lesson(tmp_path / "own.json").steps
    assert [(s.caption, s.scene.subject.generator) for s in steps] == [
        ("Two", "java"),
        ("<b>One</b>", "vax"),
    ]
    click(editor.down)
    click(editor.up)
    click(editor.play)
    click(app.window.lesson_bar.next)
    assert app.window.lesson_bar.caption.textFormat() == Qt.TextFormat.PlainText
    assert "<b>One</b>" in app.words()


def test_the_manual_shows_every_page_and_lists_every_shortcut(app):
    app.menu("Keyboard shortcuts")
    manual = app.dialog(Manual)
    listed = manual.text.toPlainText()
    for action in app.window.actions():
        keys = (
            action.shortcut().toString().replace("PgDown", "Page Down").replace("PgUp", "Page Up")
        )
        assert keys in listed or keys[-1].isdigit()
    assert manual.contents.count() == len(list(resource("docs").glob("*.md")))
    for row in range(manual.contents.count()):
        manual.contents.setCurrentRow(row)
        assert manual.text.toPlainText().startswith(manual.contents.item(row).text())


@pytest.mark.parametrize(
    ("page", "anchor", "heading"),
    [
        ("samplers", "your-own-programs-numbers", "Your own program's numbers"),
        ("reading", "tokens", "Tokens"),
    ],
)
def test_a_link_to_a_heading_brings_it_into_view(app, page, anchor, heading):
    app.menu("Keyboard shortcuts")
    text = app.dialog(Manual).text
    text.anchorClicked.emit(QUrl(f"{page}.md"))
    document = text.document()
    blocks = (document.findBlockByNumber(number) for number in range(document.blockCount()))
    place = QTextCursor(next(b for b in blocks if b.text() == heading))
    assert not text.viewport().rect().intersects(text.cursorRect(place))
    text.anchorClicked.emit(QUrl(f"#{anchor}"))
    assert text.viewport().rect().intersects(text.cursorRect(place))
