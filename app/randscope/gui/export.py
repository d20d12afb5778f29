"""A view as a file: PNG, SVG, PDF or an animated GIF."""

import io
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from randscope.core.errors import InputError
from randscope.core.text import quoted
from randscope.core.types import Progress
from randscope.data.atomic import atomic_write
from randscope.engine.animation import moments
from randscope.engine.report_page import Painter
from randscope.engine.run import still
from randscope.figure.layout import Page
from randscope.figure.marks import Figure
from randscope.gui.drawing.figure_view import FigureView
from randscope.gui.theme import load_theme
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources

# Runs a call on the GUI thread and returns its result.
OnGui = Callable[[Callable[[], Any]], Any]

FORMATS = ("png", "svg", "pdf", "gif")
SMALLEST_SIDE, LARGEST_SIDE, LARGEST_GIF_SIDE = 100, 8192, 2048

_GIF_FRAME_MS = 80
_DESIGN_SIZE = (1100, 620)  # a picture is laid out as a window this big would be, then scaled


@dataclass(frozen=True)
class PictureFile:
    path: str
    width: int
    height: int
    theme: str
    caption: str = ""
    animation: str | None = None  # "orbit" or "run"; None picks by the view

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise InputError(f"{quoted(Path(self.path).name)} must end in .png, .svg, .pdf or .gif")
        largest = LARGEST_GIF_SIDE if self.format == "gif" else LARGEST_SIDE
        if not all(SMALLEST_SIDE <= side <= largest for side in (self.width, self.height)):
            raise InputError(
                f"each side of a {self.format.upper()} must be from {SMALLEST_SIDE} to "
                f"{largest:,} pixels"
            )

    @property
    def format(self) -> str:
        return Path(self.path).suffix.lower().lstrip(".")

    @property
    def page(self) -> Page:
        ratio = min(self.width / _DESIGN_SIZE[0], self.height / _DESIGN_SIZE[1])
        ratio = max(ratio, min(1.0, min(self.width, self.height) / 450))
        return Page(self.width / ratio, self.height / ratio, ratio, 14)


class OffscreenRenderer:
    """Paints figures away from the screen. GUI thread only."""

    def __init__(self) -> None:
        self._view = FigureView()

    def image(self, figure: Figure, page: Page, theme: str) -> QImage:
        size = (round(side * page.ratio) for side in (page.width, page.height))
        image = QImage(*size, QImage.Format.Format_RGB32)  # type: ignore[call-overload]
        self._paint(image, figure, page, theme, vector=False)
        return image

    def vector(self, picture: PictureFile, figure: Figure) -> bytes:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        device: QSvgGenerator | QPdfWriter
        if picture.format == "svg":
            device = QSvgGenerator()
            device.setOutputDevice(buffer)
            device.setSize(QSize(picture.width, picture.height))
            device.setViewBox(QRectF(0, 0, picture.width, picture.height))
        else:
            device = QPdfWriter(buffer)
            points = QSizeF(picture.width, picture.height) * 0.75
            device.setPageSize(
                QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
            )
            device.setPageMargins(QMarginsF())
        device.setTitle("Randscope")
        device.setResolution(96)
        self._paint(device, figure, picture.page, picture.theme, vector=True)
        return bytes(buffer.data().data())

    def _paint(self, device: Any, figure: Figure, page: Page, theme: str, vector: bool) -> None:
        self._view.resize(round(page.width), round(page.height))
        self._view.draw(figure, page, load_theme(theme), vector)
        painter = QPainter(device)
        try:
            painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            painter.scale(page.ratio, page.ratio)
            self._view.paint_page(painter)
        finally:
            painter.end()


def write_still(
    picture: PictureFile, figure: Figure, renderer: OffscreenRenderer, on_gui: OnGui
) -> None:
    """For any thread."""
    if picture.format == "png":
        content = png_painter(renderer, on_gui, picture.theme)(figure, picture.page)
    else:
        content = on_gui(lambda: renderer.vector(picture, figure))
    with atomic_write(picture.path) as file:
        file.write(content)


def write_animation(
    picture: PictureFile,
    scene: Scene,
    sources: Sources,
    renderer: OffscreenRenderer,
    on_gui: OnGui,
    progress: Progress,
) -> Figure:
    """For any thread. Returns the last frame's figure."""
    from PIL import Image

    frames = []
    with sources.holding(scene.subjects):
        for run in moments(scene, picture.animation, sources, progress):
            figure = run.figure(picture.page, picture.caption)
            image = _to_pillow(on_gui(partial(renderer.image, figure, picture.page, picture.theme)))
            frames.append(image.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE))
    with atomic_write(picture.path) as file:
        frames[0].save(
            file, "GIF", save_all=True, append_images=frames[1:], duration=_GIF_FRAME_MS, loop=0
        )
    return figure


def _to_pillow(image: QImage) -> Any:
    from PIL import Image

    rgb = image.convertToFormat(QImage.Format.Format_RGB888)
    return Image.frombytes(
        "RGB", (rgb.width(), rgb.height()), bytes(rgb.constBits()), "raw", "RGB", rgb.bytesPerLine()
    )


@cache  # never collected, since that could happen on any of a notebook's threads
def renderer_without_window() -> OffscreenRenderer:
    if not QApplication.instance():
        # Windows and macOS always have a display, and their offscreen platform has no fonts.
        platform = [] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"]
        QApplication(["randscope", *platform])
    return OffscreenRenderer()


def png_painter(renderer: OffscreenRenderer, on_gui: OnGui, theme: str = "light") -> Painter:
    """For any thread."""

    def paint(figure: Figure, page: Page) -> bytes:
        content = io.BytesIO()
        _to_pillow(on_gui(lambda: renderer.image(figure, page, theme))).save(content, "PNG")
        return content.getvalue()

    return paint


def painter_without_window(theme: str = "light") -> Painter:
    return png_painter(renderer_without_window(), lambda call: call(), theme)


def export_without_window(
    picture: PictureFile, scene: Scene, sources: Sources, progress: Progress
) -> Figure:
    renderer = renderer_without_window()
    if picture.format == "gif":
        return write_animation(picture, scene, sources, renderer, lambda call: call(), progress)
    figure = still(scene, sources, progress).figure(picture.page, picture.caption)
    if figure.refusal and figure.refusal.bad_setting:
        raise InputError(figure.refusal.reason)
    write_still(picture, figure, renderer, lambda call: call())
    return figure
