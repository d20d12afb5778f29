"""The manual, read offline from resources/docs/."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import (
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from randscope.core.resources import resource
from randscope.gui.dialogs.base import Dialog
from randscope.gui.widgets import row

_FIRST_PAGES = (
    "window",
    "checking",
    "shortcuts",
    "views",
    "generators",
    "samplers",
    "data",
    "reading",
    "findings",
    "pictures",
    "correlation",
    "predict",
    "teaching",
    "commands",
    "install",
)


class Manual(Dialog):
    def __init__(self, parent: QWidget, page: str) -> None:
        super().__init__(parent, "Randscope manual", 1020, 660)
        others = sorted({path.stem for path in resource("docs").glob("*.md")} - set(_FIRST_PAGES))
        self._pages = [*_FIRST_PAGES, *others]
        self.contents, self.text = QListWidget(), QTextBrowser()
        self.contents.addItems(
            [_read(name).partition("\n")[0].lstrip("# ") for name in self._pages]
        )
        self.contents.setFixedWidth(230)
        self.contents.setSpacing(2)
        self.text.setOpenLinks(False)
        self.text.setSearchPaths([str(resource("docs"))])
        self.text.document().setDocumentMargin(16)
        self.text.anchorClicked.connect(self._follow)
        self.contents.currentRowChanged.connect(self._show)
        self.contents.setCurrentRow(self._pages.index(page))
        self.setLayout(row(self.contents, self.text, margin=10, spacing=10))

    def _follow(self, link: QUrl) -> None:
        if (name := link.path().removesuffix(".md")) in self._pages:
            self.contents.setCurrentRow(self._pages.index(name))
        if link.hasFragment():
            self.text.scrollToAnchor(link.fragment())

    def _show(self, index: int) -> None:
        self.text.setMarkdown(_read(self._pages[index]))
        # Qt sets Markdown very tight.
        document = self.text.document()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = QTextTableFormat(table.format())
                style.setCellPadding(4)
                table.setFormat(style)
        roomy = QTextBlockFormat()
        roomy.setTopMargin(14)
        roomy.setBottomMargin(6)
        for number in range(1, document.blockCount()):
            if (block := document.findBlockByNumber(number)).blockFormat().headingLevel():
                heading = QTextCursor(block)
                heading.mergeBlockFormat(roomy)
                _make_link_target(heading)


def _make_link_target(heading: QTextCursor) -> None:
    """Name a heading as GitHub does, since Qt's Markdown gives it no name."""
    target = QTextCharFormat()
    target.setAnchor(True)
    target.setAnchorNames(
        [re.sub(r"[^\w -]", "", heading.block().text().lower()).replace(" ", "-")]
    )
    heading.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
    heading.mergeCharFormat(target)


def _read(page: str) -> str:
    return resource("docs", f"{page}.md").read_text(encoding="utf-8")
