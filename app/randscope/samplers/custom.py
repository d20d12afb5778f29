"""Samplers for a density that the user typed, in one dimension or two."""

from abc import abstractmethod

import numpy as np

from randscope.core.errors import InputError, bad_value
from randscope.core.formula import Formula, FormulaText
from randscope.core.params import Choice, Real, Whole, require_interval
from randscope.core.text import number
from randscope.core.types import Array, Floats, Json
from randscope.distributions.typed_density import TypedDensity
from randscope.distributions.typed_density_2d import TypedDensity2d
from randscope.samplers.base import YOUR_OWN, Sampler, SamplerEntry
from randscope.samplers.inversion import Inversion
from randscope.samplers.rejection import BoxRejection, Rejection, rectangle, require_acceptance

_HEADROOM = 1 + 1e-9
_MOST_PEAKS = 64


class _AboveEnvelope(Exception):
    def __init__(self, attempt: int, place: Floats) -> None:
        self.attempt, self.place = attempt, np.atleast_1d(place).tolist()


class _WatchedRejection(Rejection):
    """Rejection that raises its envelope when a proposal finds a peak that the search missed."""

    ceiling: float
    _peaks: tuple[float, ...] = ()

    @abstractmethod
    def _survey(self, peaks: tuple[float, ...]) -> None:
        """Normalise the density and find its maximum, searching closely near `peaks`."""

    def _judge(self, values: Floats, u: Floats, density: Floats) -> tuple[Floats, Array]:
        above = np.flatnonzero(density > self.ceiling)
        if len(above):
            raise _AboveEnvelope(int(above[0]), values[above[0]])
        return values, u * self.ceiling <= density

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        try:
            return super().convert(u, out)
        except _AboveEnvelope as found:
            if found.attempt:  # the attempts before it stand, whatever the block size
                return super().convert(u[: found.attempt * self.width], out)
            if len(self._peaks) >= _MOST_PEAKS:
                raise bad_value("pdf", "has too many narrow peaks; narrow the range") from None
            self.restore({"peaks": [*self._peaks, *found.place]})
            self.warning = (
                f"A proposal at {', '.join(map(number, found.place))} found a peak above the "
                f"envelope after {self.accepted:,} samples. The envelope was raised from there on."
            )
            return self.convert(u, out)

    def state(self) -> Json:
        return {"peaks": list(self._peaks)} if self._peaks else {}

    def restore(self, state: Json) -> None:
        peaks = state.get("peaks", [])
        if not isinstance(peaks, list) or not all(type(p) is float and p - p == 0 for p in peaks):
            raise InputError("the state's “peaks” must be a list of numbers")
        if tuple(peaks) != self._peaks:
            self._survey(tuple(peaks))
            self._peaks = tuple(peaks)


class CustomRejection(_WatchedRejection, BoxRejection):
    def __init__(self, formula: Formula, low: float, high: float) -> None:
        self._formula, self.low, self.high = formula, low, high
        self._survey(())

    def _survey(self, peaks: tuple[float, ...]) -> None:
        density = TypedDensity(self._formula, self.low, self.high, peaks)
        self._set_box(density, _HEADROOM * density.highest / density.area, "pdf")

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        x, _ = self.points(u)
        return self._judge(x, u[:, 1], self.density(x))


class CustomRejection2d(_WatchedRejection):
    width = 3
    height_label = "y"
    curve_label = "density contours"

    def __init__(self, pdf: str, xlow: float, xhigh: float, ylow: float, yhigh: float) -> None:
        require_interval(xlow, xhigh, "xhigh")
        require_interval(ylow, yhigh, "yhigh")
        self._formula, self._box = Formula(pdf, ("x", "y")), ((xlow, xhigh), (ylow, yhigh))
        self._survey(())

    def _survey(self, peaks: tuple[float, ...]) -> None:
        density = TypedDensity2d(self._formula, self._box, peaks)
        (left, right), (bottom, top) = self._box
        acceptance = density.area / ((right - left) * (top - bottom) * density.highest)
        require_acceptance(acceptance, "pdf", least=1e-4)
        self._density, self.target = density, density.target
        self.ceiling, self.acceptance = _HEADROOM * density.highest, min(acceptance, 1.0)

    def points(self, u: Floats) -> tuple[Floats, Floats]:
        (left, right), (bottom, top) = self._box
        return left + u[:, 0] * (right - left), bottom + u[:, 1] * (top - bottom)

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        x, y = self.points(u)
        return self._judge(np.column_stack([x, y]), u[:, 2], self._density.height(x, y))

    def envelope(self) -> Floats:
        return rectangle(*self._box[0], *self._box[1])

    def curve(self) -> Floats:
        return self.target.outline((0, 1))[0]


def _custom(pdf: str, low: float, high: float, method: str, size: int) -> Sampler:
    require_interval(low, high)
    formula = Formula(pdf, ("x",))
    if method == "rejection":
        return CustomRejection(formula, low, high)
    density = TypedDensity(formula, low, high, ())
    if method == "inverse":
        return Inversion(density)
    table = density.ppf((np.arange(size) + 0.5) / size)
    return Inversion(density, lambda u: table[(u * size).astype(int)], f"table[⌊{size}u⌋]")


CUSTOM = SamplerEntry(
    id="custom",
    title="Your own density",
    group=YOUR_OWN,
    keywords=("pdf", "formula", "rejection", "inversion"),
    params=(
        FormulaText(
            "pdf", "x^2*exp(-x)", "A density in x; it is normalised for you", label="pdf(x)"
        ),
        Real("low", 0.0, "The lower end of the range", step=1, slider=(-20, 20)),
        Real("high", 20.0, "The upper end of the range", step=1, slider=(-20, 40)),
        Choice(
            "method",
            "rejection",
            "How to sample it",
            {"rejection": "Rejection", "inverse": "Numerical inversion", "table": "Look-up table"},
        ),
        Whole(
            "size",
            256,
            "Entries in the table",
            1,
            2**20,
            when=("method", ("table",)),
            slider=(2, 1024),
        ),
    ),
    build=_custom,
    formula="rejection from a box, numerical inversion, or a table of quantiles",
    cost="2·(high − low)·max by rejection; otherwise 1",
    note="Write x^2*exp(-x), 2x, sin(x)**2, or pieces such as (x<1)*x + (x>=1)*(2-x).",
)

CUSTOM_2D = SamplerEntry(
    id="custom2d",
    title="Your own density of x and y",
    group=YOUR_OWN,
    keywords=("pdf", "formula", "joint density", "rejection"),
    params=(
        FormulaText(
            "pdf",
            "exp(-4(sqrt(x^2+y^2)-2)^2)",
            "A density in x and y; it is normalised for you",
            label="pdf(x, y)",
            variables=("x", "y"),
        ),
        Real("xlow", -3.0, "The box's left edge", step=0.5, slider=(-5, 5)),
        Real("xhigh", 3.0, "The box's right edge", step=0.5, slider=(-5, 5)),
        Real("ylow", -3.0, "The box's lower edge", step=0.5, slider=(-5, 5)),
        Real("yhigh", 3.0, "The box's upper edge", step=0.5, slider=(-5, 5)),
    ),
    build=CustomRejection2d,
    formula="(x, y) in the box from u₁ and u₂, kept if u₃·max ≤ pdf(x, y)",
    cost="3 for each proposal",
)
