from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randscope import InputError
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.views import VIEWS

PIECES = [
    *"=,:[]();^-1 0",
    "lcg:",
    "multinormal:",
    "scipy:",
    "custom:",
    "cov",
    "pdf",
    "m",
    "a",
    "x",
]


def test_commas_inside_brackets_belong_to_the_value():
    _, values = SAMPLERS.parse("MultiNormal:mean=[1,2],cov=[[2,1],[1,2]]")
    assert values == {"mean": (1, 2), "cov": ((2, 1), (1, 2))}
    assert SAMPLERS.parse("multinormal:cov=[2 1; 1 2]")[1]["cov"] == ((2, 1), (1, 2))
    assert SAMPLERS.parse("custom:pdf=max(x,1)*(x>=2),high=3")[1]["pdf"] == "max(x,1)*(x>=2)"


@pytest.mark.parametrize(
    ("registry", "spec", "cause"),
    [
        (GENERATORS, "randoo", "did you mean randu"),
        (GENERATORS, "lcg:m=1", "m: must be from 2 to 2⁶⁴"),
        (GENERATORS, "lcg:q=1", "no parameter “q”"),
        (GENERATORS, "lcg:a=1,a=2", "twice"),
        (SAMPLERS, "normal", "normal-polar"),
        (SAMPLERS, "normal-polar:sd=0", "sd: must be greater than 0"),
        (SAMPLERS, "normal-polar:sd=nan", "sd: “nan” is not a number"),
        (SAMPLERS, "normal-polar:sd=", "sd: a number is needed"),
        (SAMPLERS, "discrete:weights=1,2,3", "brackets"),
    ],
)
def test_bad_specs_name_their_cause(registry, spec, cause):
    with pytest.raises(InputError, match=cause):
        registry.parse(spec)


@pytest.mark.parametrize("entry", [*GENERATORS, *SAMPLERS, *VIEWS], ids=lambda entry: entry.id)
def test_every_default_is_valid_and_reads_back(entry):
    assert entry.title
    for param in entry.params:
        assert param.parse(param.format(param.default)) == param.default
        assert param.help


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=20))
def test_any_text_is_a_spec_that_reads_back_or_a_clear_error(text):
    for registry in (GENERATORS, SAMPLERS):
        parsed = None
        with suppress(InputError):
            parsed = registry.parse(text)
        if parsed:
            assert registry.parse(registry.canonical(text)) == parsed
