import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randscope import InputError
from randscope.core.formula import Formula

PIECES = [*"x2.()+-*/^<>=,&|% ", "sin", "exp(", "if(", "pi", "1e308", "abs(", "**", "y", "e"]


@pytest.mark.parametrize(
    ("text", "python"),
    [
        ("x^2*exp(-x)", lambda x: x**2 * math.exp(-x)),
        ("sin(x)**2", lambda x: math.sin(x) ** 2),
        ("2x", lambda x: 2 * x),
        ("2pi x(x+1)", lambda x: 2 * math.pi * x * (x + 1)),
        ("-x^2", lambda x: -(x**2)),
        ("e^-x", lambda x: math.exp(-x)),
        ("2^x^2", lambda x: 2 ** (x**2)),
        ("abs(x - 1)/2/3", lambda x: abs(x - 1) / 6),
        ("x.^2 + np.cos(x)", lambda x: x * x + math.cos(x)),
        ("(x<1)*x + (x>=1)*(2-x)", lambda x: x if x < 1 else 2 - x),
        ("(x>0)*sqrt(x)*2", lambda x: 2 * math.sqrt(x) if x > 0 else 0),
        ("log(x)*(x>0)", lambda x: math.log(x) if x > 0 else 0),
        ("0 < x < 1", lambda x: 0 < x < 1),
        ("if(x < 0 or x > 1, 3, x²)", lambda x: 3 if x < 0 or x > 1 else x * x),
        ("7", lambda x: 7),
    ],
)
def test_formulas_agree_with_python(text, python):
    x = [-1.5, 0.25, 1.0, 1.75]
    assert Formula(text, ("x",))(np.array(x)) == pytest.approx([float(python(v)) for v in x])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9^9^9^9", "too large"),
        ("x +", "ends too soon"),
        ("sine(x)", "did you mean sin"),
        ("t*2", "write it in x"),
        ("|x|", "abs"),
        ("x.__class__", "did not expect"),
        ("__import__('os').system('true')", "no function"),
        ("max(x)", "takes 2"),
        ("(" * 100 + "x" + ")" * 100, "nested"),
        ("x+" * 500 + "x", "at most"),
    ],
)
def test_unreadable_formulas_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Formula(text, ("x",))


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_is_a_formula_or_a_clear_error(text):
    with suppress(InputError):
        assert Formula(text, ("x",))(np.linspace(-1, 1, 5)).shape == (5,)
