"""The icon as pixels, for the systems whose menus do not take SVG. It needs no display."""

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from randscope.core.resources import resource


def icon_image(side: int) -> Image.Image:
    image = QImage(side, side, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(resource("icon.svg"))).render(painter)
    return Image.frombytes("RGBA", (side, side), bytes(image.constBits()))
