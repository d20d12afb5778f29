"""The types that kernels are called with, in the notation of resources/kernels.txt.

    figure.raster._typical_ink(float32[1C])

An array has its dimensions and its layout: C, F, or A for any strides. It may be marked `readonly`.
A record is written {x:float64 n:int64}, and a tuple <int64 float64>.
"""

import importlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from randscope.core.kernel import Kernel
from randscope.core.libraries import load
from randscope.core.resources import resource

_PACKAGE = "randscope."
_PYTHON_TYPES = {bool: "bool", int: "int64", float: "float64", type(None): "None"}
_ARRAY = re.compile(r"(readonly )?(.+)\[(\d+)([CFA])\]")


def listed_signatures() -> list[str]:
    lines = resource("kernels.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def signature_of(kernel: Kernel, arguments: Sequence[Any]) -> str:
    return f"{kernel.name.removeprefix(_PACKAGE)}({', '.join(map(_spelled, arguments))})"


def parse_signature(signature: str) -> tuple[Kernel, tuple[Any, ...]]:
    """The kernel, and Numba's types of its arguments."""
    path, _, arguments = signature.removesuffix(")").partition("(")
    module, _, name = path.rpartition(".")
    kernel = getattr(importlib.import_module(_PACKAGE + module), name)
    return kernel, tuple(_numba_type(word) for word in arguments.split(", ") if word)


def _spelled(value: Any) -> str:
    if isinstance(value, np.ndarray):
        flags = value.flags
        layout = "C" if flags.c_contiguous else "F" if flags.f_contiguous else "A"
        marks = "readonly " * (not flags.writeable)
        return f"{marks}{_spelled_element(value.dtype)}[{value.ndim}{layout}]"
    if isinstance(value, tuple):
        return f"<{' '.join(map(_spelled, value))}>"
    return _PYTHON_TYPES.get(type(value)) or np.dtype(type(value)).name


def _spelled_element(element: np.dtype[Any]) -> str:
    fields = " ".join(f"{name}:{element[name].name}" for name in element.names or ())
    return f"{{{fields}}}" if fields else element.name


def _numba_type(word: str) -> Any:
    numba = load("numba")
    if word == "None":
        return numba.types.none
    if word.startswith("<"):
        return numba.types.Tuple([_numba_type(part) for part in word[1:-1].split()])
    if array := _ARRAY.fullmatch(word):
        readonly, element, dimensions, layout = array.groups()
        return numba.types.Array(_numba_type(element), int(dimensions), layout, bool(readonly))
    return numba.from_dtype(np.dtype(re.findall(r"(\w+):(\w+)", word) or word))
