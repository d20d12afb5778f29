"""What a check offers as proof: numbers for a picture, with no layout."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from randscope.analysis.searches.lags import LaggedTriple
from randscope.analysis.searches.planes import Planes
from randscope.core.types import Array, Floats


@dataclass(frozen=True, eq=False)
class Chart:
    kind: Literal["bars", "line"]
    x: Array
    observed: Array
    expected: Floats
    band: tuple[Floats, Floats] | None  # where each observed value falls 95% of the time
    x_label: str
    y_label: str
    _: KW_ONLY
    names: tuple[str, ...] = ()  # of x = 0, 1, 2 and so on
    marked: Array | None = None  # which bars the finding is about
    log: bool = False


@dataclass(frozen=True, eq=False)
class Grid:
    """Counts against their expectation, indexed by x and then y."""

    counts: Array
    expected: Floats
    x: tuple[float, float]  # the outer edges
    y: tuple[float, float]
    x_label: str
    y_label: str
    names: tuple[str, ...] = ()  # of y = 0, 1, 2 and so on


@dataclass(frozen=True, eq=False)
class Trace:
    """Values against their positions, which count from 1."""

    positions: Array
    values: Floats
    x_label: str
    y_label: str
    _: KW_ONLY
    names: tuple[str, ...] = ()
    spans: tuple[tuple[float, float], ...] = ()  # stretches to shade, by first and last position
    flags: tuple[
        tuple[int, float, str], ...
    ] = ()  # single values to ring: where, what, and as text
    levels: tuple[Floats, ...] = ()  # x, then one or more running statistics
    label: str = ""  # of the spans, the flags or the levels


@dataclass(frozen=True, eq=False)
class Copies:
    whole: Trace  # its spans are joined where they are copies of each other
    joins: tuple[tuple[float, float], ...]  # the middles of an original and of its copy
    starts: tuple[int, int]  # of one such pair
    stretches: tuple[Floats, Floats]  # their first values


@dataclass(frozen=True, eq=False)
class Pairs:
    x: Floats
    y: Floats
    x_label: str
    y_label: str
    names: tuple[str, ...] = ()
    trend: bool = True  # whether a running median may help the eye


@dataclass(frozen=True, eq=False)
class Relation:
    pattern: Planes | LaggedTriple
    uniforms: Floats  # the first of those that it holds for


@dataclass(frozen=True, eq=False)
class Beside:
    """Two pictures that make their point together."""

    left: Chart | Pairs
    right: Chart | Pairs
    titles: tuple[str, str]


Evidence = Chart | Grid | Trace | Copies | Pairs | Relation | Beside
