"""The user's formulas, read by a small parser into NumPy operations. Nothing is ever executed."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.libraries import load
from randscope.core.params import Text
from randscope.core.text import quoted, suggestion
from randscope.core.types import Floats

MAX_DEPTH = 40
MAX_TOKENS = 400


def _special(name: str) -> Callable[[Floats], Floats]:
    return lambda x: getattr(load("scipy.special"), name)(x)


_NUMPY_NAMES = "abs sqrt cbrt exp log log2 log10 sin cos tan sinh cosh tanh floor ceil sign"
FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    **{name: (1, getattr(np, name)) for name in _NUMPY_NAMES.split()},
    **{
        p + name: (1, getattr(np, "arc" + name))
        for name in ("sin", "cos", "tan")
        for p in ("a", "arc")
    },
    **{name: (1, _special(name)) for name in ("erf", "erfc", "erfinv", "gamma")},
    "ln": (1, np.log),
    "min": (2, np.minimum),
    "max": (2, np.maximum),
    "pow": (2, np.power),
    "mod": (2, np.mod),
    "if": (3, np.where),
    "where": (3, np.where),
}
CONSTANTS = {"pi": math.pi, "e": math.e}

_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "%": np.mod}
_COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_SPELLINGS = {
    "**": "^", ".^": "^", ".*": "*", "./": "/", "²": "^2", "³": "^3", "π": " pi ", "√": " sqrt",
    "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "&&": "&", "||": "|", " and ": " & ",
    " or ": " | ", "np.": "", "math.": "", "[": "(", "]": ")",
}  # fmt: skip
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|[a-z_][a-z0-9_]*|[<>=!]=|\S")


class _Node(NamedTuple):
    evaluate: Callable[[dict[str, Floats]], Any]
    constant: float | None = None
    is_condition: bool = False


class Formula:
    """A function of the named variables. `constants` are the numbers that it mentions."""

    def __init__(self, text: str, variables: tuple[str, ...]) -> None:
        parser = _Parser(text, variables)
        self._root = parser.whole()
        self._variables = variables
        self.constants = tuple(dict.fromkeys(parser.constants))

    def __call__(self, *values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            result = self._root.evaluate(dict(zip(self._variables, values, strict=True)))
        return np.broadcast_to(result, np.broadcast(*values).shape).astype(float)


@dataclass(frozen=True)
class FormulaText(Text):
    """A parameter that holds a formula."""

    variables: tuple[str, ...] = ("x",)

    def _convert(self, given: object) -> str:
        text = super()._convert(given)
        Formula(text, self.variables)
        return text


class _Parser:
    """Recursive descent, from the loosest binding (or) to the tightest (atoms)."""

    def __init__(self, text: str, variables: tuple[str, ...]) -> None:
        text = text.lower()
        for spelling, meaning in _SPELLINGS.items():
            text = text.replace(spelling, meaning)
        self._pending = ["", *reversed(_TOKEN.findall(text))]
        if len(self._pending) > MAX_TOKENS:
            raise InputError(f"a formula can have at most {MAX_TOKENS} symbols")
        self._variables = variables
        self._depth = 0
        self.constants: list[float] = []

    def whole(self) -> _Node:
        node = self._either()
        self._expect("")
        return node

    def _accept(self, *tokens: str) -> str | None:
        return self._pending.pop() if self._pending[-1] in tokens else None

    def _expect(self, token: str) -> None:
        if self._accept(token) is None:
            raise self._unexpected()

    def _unexpected(self) -> InputError:
        token = self._pending[-1]
        hint = "; write |x| as abs(x)" if token == "|" else ""
        return InputError(f"did not expect {quoted(token)}{hint}" if token else "ends too soon")

    def _either(self) -> _Node:
        node = self._both()
        while self._accept("|"):
            node = self._condition(np.logical_or, node, self._both())
        return node

    def _both(self) -> _Node:
        node = self._comparison()
        while self._accept("&"):
            node = self._condition(np.logical_and, node, self._comparison())
        return node

    def _comparison(self) -> _Node:
        node = left = self._sum()
        while symbol := self._accept(*_COMPARISONS):
            right = self._sum()
            link = self._condition(_COMPARISONS[symbol], left, right)
            node = link if node is left else self._condition(np.logical_and, node, link)
            left = right
        return node

    def _sum(self) -> _Node:
        node = self._product()
        while symbol := self._accept("+", "-"):
            node = self._apply(_ARITHMETIC[symbol], node, self._product())
        return node

    def _product(self) -> _Node:
        node = self._power()
        while True:
            side_by_side = self._pending[-1] == "(" or self._pending[-1][:1].isalpha()
            symbol = "*" if side_by_side else self._accept("*", "/", "%")
            if symbol is None:
                return node
            right = self._power()
            guarded = node.is_condition or (symbol == "*" and right.is_condition)
            operation = _ARITHMETIC[symbol]
            if guarded:
                # A false condition switches its piece off, even where that piece is undefined.
                switch = node if node.is_condition else right
                product = self._apply(operation, node, right)
                node = self._apply(_switched, switch, product)._replace(is_condition=True)
            else:
                node = self._apply(operation, node, right)

    def _power(self) -> _Node:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(f"is nested more than {MAX_DEPTH} deep")
        if sign := self._accept("+", "-"):
            node = self._apply(np.negative if sign == "-" else np.positive, self._power())
        else:
            node = self._atom()
            if self._accept("^"):
                node = self._apply(np.power, node, self._power())
        self._depth -= 1
        return node

    def _atom(self) -> _Node:
        token = self._pending[-1]
        if self._accept("("):
            node = self._either()
            self._expect(")")
            return node
        if re.match(r"\.?[0-9]", token):
            return self._constant(float(self._pending.pop()))
        if not re.match("[a-z_]", token):
            raise self._unexpected()
        self._pending.pop()
        if token in self._variables:
            return _Node(lambda values: values[token])
        if token in CONSTANTS:
            return self._constant(CONSTANTS[token])
        if token in FUNCTIONS:
            return self._call(token)
        if len(token) < 4 and set(token) <= set(self._variables):  # xy
            self._pending += reversed(token)
            return self._atom()
        if self._pending[-1] == "(":
            raise InputError(
                f"there is no function {quoted(token)}; {suggestion(token, FUNCTIONS)}"
            )
        raise InputError(f"{quoted(token)} is unknown; write it in {' and '.join(self._variables)}")

    def _call(self, name: str) -> _Node:
        arity, function = FUNCTIONS[name]
        if not self._accept("("):
            raise InputError(f"{name} needs brackets: {name}(…)")
        arguments = [self._either()]
        while self._accept(","):
            arguments.append(self._either())
        self._expect(")")
        if len(arguments) != arity:
            raise InputError(f"{name} takes {arity} value(s), not {len(arguments)}")
        return self._apply(function, *arguments)

    def _constant(self, value: float) -> _Node:
        if not math.isfinite(value):
            raise InputError(
                "a constant in it is " + ("undefined" if math.isnan(value) else "too large")
            )
        self.constants.append(value)
        return _Node(lambda values: value, value)

    def _condition(self, function: Callable[..., Any], *parts: _Node) -> _Node:
        return self._apply(lambda *v: function(*v) * 1.0, *parts)._replace(is_condition=True)

    def _apply(self, function: Callable[..., Any], *parts: _Node) -> _Node:
        if all(part.constant is not None for part in parts):
            with np.errstate(all="ignore"):
                return self._constant(float(function(*(part.constant for part in parts))))
        return _Node(lambda values: function(*[part.evaluate(values) for part in parts]))


def _switched(switch: Floats, value: Floats) -> Floats:
    return np.where(switch == 0, 0.0, value)
