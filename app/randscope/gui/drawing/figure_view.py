"""A pyqtgraph view that shows one Figure."""

from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView

from randscope.figure.layout import Page
from randscope.figure.marks import Figure, Note, Panel
from randscope.gui.drawing.panel import PanelItems
from randscope.gui.drawing.text import Painted, paint_note, paint_table, rectangle
from randscope.gui.theme import Theme


class FigureView(pg.GraphicsView):
    """Scene coordinates are the page's logical pixels."""

    def __init__(self) -> None:
        super().__init__(background=None)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(QGraphicsView.CacheModeFlag.CacheNone)
        self.figure, self.page = Figure(), Page(1, 1)
        self._panels: list[PanelItems] = []
        self._texts: list[Painted] = []

    def draw(self, figure: Figure, page: Page, theme: Theme, vector: bool = False) -> None:
        self.figure, self.page = figure, page
        self._paper = theme.color("paper")
        self.setBackground(self._paper)
        panels, texts = (
            figure.panels,
            [part for part in figure.parts if not isinstance(part, Panel)],
        )
        while len(self._panels) < len(panels):
            self._panels.append(PanelItems(self.scene()))
        while len(self._texts) < len(texts):
            self._texts.append(Painted())
            self.scene().addItem(self._texts[-1])
        for items, panel in zip(self._panels, panels, strict=False):
            items.show(panel, page, theme, vector)
        for item, part in zip(self._texts, texts, strict=False):
            if isinstance(part, Note):
                painting = partial(paint_note, note=part, page=page, theme=theme)
            else:
                painting = partial(paint_table, table=part, page=page, theme=theme)
            item.set(rectangle(part.area).adjusted(-2, -2, 2, 2), painting)
        for items in self._panels[len(panels) :]:
            items.hide()
        for item in self._texts[len(texts) :]:
            item.hide()

    def paint_page(self, painter: QPainter) -> None:
        """Paint the figure in the painter's own coordinates, for export."""
        whole = QRectF(0, 0, self.page.width, self.page.height)
        painter.fillRect(whole.adjusted(0, 0, 2, 2), self._paper)
        self.scene().render(painter, whole, whole)
