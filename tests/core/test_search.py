"""Finding a catalogue's entries by language and call."""

import pytest

from randscope import InputError
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS


@pytest.mark.parametrize(
    ("registry", "typed", "wanted"),
    [
        (GENERATORS, "NumPy", {"mt19937", "pcg64", "philox"}),
        (GENERATORS, "rand()", {"glibc", "msvc"}),
        (GENERATORS, "java random", {"java"}),
        (SAMPLERS, "randn", {"normal-native"}),
        (SAMPLERS, "dice", {"integers"}),
    ],
)
def test_entries_are_found_by_what_people_type(registry, typed, wanted):
    found = {entry.id for entry, _ in registry.search(typed)}
    assert wanted <= found and len(found) < len(list(registry)) / 3


def test_an_id_comes_before_the_entries_that_only_mention_it():
    for registry in (GENERATORS, SAMPLERS):
        assert all(registry.search(entry.id)[0][0] is entry for entry in registry)


@pytest.mark.parametrize(("typed", "meant"), [("numpy", "pcg64"), ("mt19973", "mt19937")])
def test_did_you_mean_knows_the_same_words_and_misspellings_too(typed, meant):
    with pytest.raises(InputError, match=f"did you mean .*{meant}"):
        GENERATORS[typed]
