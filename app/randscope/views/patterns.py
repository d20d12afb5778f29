"""From a pattern that a search found to the view and settings that make it obvious."""

from randscope.analysis.searches.lags import LaggedTriple
from randscope.analysis.searches.planes import Planes
from randscope.core.params import Values
from randscope.figure.camera import edge_on
from randscope.figure.marks import Link

_PLANES_ACROSS = 20  # in a zoomed box
_CLEAR_WHOLE = 1 / 40  # planes this far apart need no zoom
_CLEAR_IN_A_BOX = 1 / 1000  # closer than this, too few points fall in a box that parts them
_CLEAR_IN_A_BAND = 1e-5


def pattern_link(pattern: Planes | LaggedTriple, camera: Values, endless: bool) -> Link:
    """`endless` says that the source can be run on until a zoomed window fills."""
    if isinstance(pattern, LaggedTriple):
        return _cube(pattern.signs, pattern.lags, camera, 1.0)
    normal, spacing = pattern.normal, pattern.spacing
    flat = {
        "uniforms": True,
        "lag": 1,
        "overlap": True,
        "normal": None,
        "fold": False,
        "window": None,
    }
    if len(normal) <= 3 and spacing >= (_CLEAR_IN_A_BOX if endless else _CLEAR_WHOLE):
        size = 1.0 if spacing >= _CLEAR_WHOLE else float(f"{_PLANES_ACROSS * spacing:.2g}")
        if len(normal) == 3:
            return _cube(normal, (1, 2), camera, size)
        window = None if size == 1 else (0.5 - size / 2, 0.5 + size / 2) * 2
        return Link("cloud2d", flat | {"window": window})
    along = flat | {"normal": normal}
    if sum(map(abs, normal)) <= 2 * _PLANES_ACROSS:
        return Link("cloud2d", along)
    if endless and spacing >= _CLEAR_IN_A_BAND:
        middle = sum(normal) // 2
        return Link("cloud2d", along | {"window": (0, 1, middle - 6.5, middle + 6.5)})
    return Link("cloud2d", along | {"fold": True})


def _cube(normal: tuple[int, ...], lags: tuple[int, int], camera: Values, size: float) -> Link:
    azimuth, elevation = edge_on(normal, camera["azimuth"], camera["elevation"])
    settings = {
        "lag": lags[0],
        "lag2": lags[1],
        "overlap": True,
        "uniforms": True,
        "azimuth": azimuth,
        "elevation": elevation,
        "zoom": 1.0,
        "spin": False,
    }
    part = {"region": "box", "size": size, "centre": (0.5,) * 3} if size < 1 else {"region": "all"}
    return Link("cloud3d", settings | part)
