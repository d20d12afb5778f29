"""Where things go on the page. Views lay themselves out, so they know each picture's pixels."""

from dataclasses import dataclass
from itertools import accumulate

# Margins round a plot, in ems.
LEFT, TOP, RIGHT, BOTTOM = 5.6, 1.9, 1.3, 3.2


@dataclass(frozen=True)
class Rect:
    x: float
    y: float
    width: float
    height: float

    def columns(self, *weights: float) -> list["Rect"]:
        unit = self.width / sum(weights)
        starts = zip(accumulate(weights, initial=0), weights, strict=False)
        return [Rect(self.x + at * unit, self.y, size * unit, self.height) for at, size in starts]

    def rows(self, *weights: float) -> list["Rect"]:
        flipped = Rect(self.y, self.x, self.height, self.width).columns(*weights)
        return [Rect(r.y, r.x, r.height, r.width) for r in flipped]

    def halves(self) -> list["Rect"]:
        """Side by side or one above the other, whichever is nearer to square."""
        return self.columns(1, 1) if self.width >= self.height else self.rows(1, 1)

    def cut_top(self, height: float) -> list["Rect"]:
        """A strip of that height, at most half of this one, and the rest."""
        height = min(height, self.height / 2)
        return self.rows(height, self.height - height)

    def cut_bottom(self, height: float) -> list["Rect"]:
        """The rest, and a strip of that height, at most half of this one."""
        height = min(height, self.height / 2)
        return self.rows(self.height - height, height)

    def inset(self, left: float, top: float, right: float, bottom: float) -> "Rect":
        width, height = self.width - left - right, self.height - top - bottom
        return Rect(self.x + left, self.y + top, max(width, 4), max(height, 4))

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x <= self.x + self.width and self.y <= y <= self.y + self.height


@dataclass(frozen=True)
class Page:
    """The drawing surface, in logical pixels."""

    width: float
    height: float
    ratio: float = 1.0  # device pixels to a logical one
    em: float = 13.0  # the size of ordinary type

    @property
    def weight(self) -> float:
        """How much thicker than at the desk lines and dots are drawn."""
        return self.em / 13

    def plot(
        self, cell: Rect, aspect: float | None = None, top: float = TOP, bottom: float = BOTTOM
    ) -> Rect:
        """The area inside the axes of a plot in `cell`; `aspect` fixes width over height."""
        area = cell.inset(*(margin * self.em for margin in (LEFT, top, RIGHT, bottom)))
        if aspect:
            width = max(min(area.width, area.height * aspect), 4)
            height = max(min(width / aspect, area.height), 4)
            spare_x, spare_y = (area.width - width) / 2, (area.height - height) / 2
            area = Rect(area.x + spare_x, area.y + spare_y, width, height)
        return self.snapped(area)

    def bare(self, cell: Rect) -> Rect:
        """The area of a picture without axes."""
        return self.snapped(cell.inset(0.6 * self.em, TOP * self.em, 0.6 * self.em, 0))

    def snapped(self, area: Rect) -> Rect:
        """On whole device pixels, so that a raster is never resampled."""
        sides = (area.x, area.y, area.width, area.height)
        return Rect(*(round(side * self.ratio) / self.ratio for side in sides))

    def pixels(self, area: Rect) -> tuple[int, int]:
        return max(round(area.width * self.ratio), 1), max(round(area.height * self.ratio), 1)
