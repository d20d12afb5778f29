"""Bit for bit against output recorded from each language and library."""

import json

import numpy as np
import pytest

from randscope.generators import make_generator
from support import DATA

RECORDED = json.loads((DATA / "generators.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("entry", RECORDED, ids=lambda e: f"{e['generator']}-{e['seed']}")
def test_recorded_output(entry):
    generator, row = make_generator(entry["generator"], entry["seed"]), np.shape(entry["first"])[1:]
    draw = generator.raw if entry["raw"] else generator.uniforms
    values = draw(100_000 * int(np.prod(row))).reshape(-1, *row)
    assert values[: len(entry["first"])].tolist() == entry["first"], entry["source"]
    assert {place: values[int(place) - 1].tolist() for place in entry["at"]} == entry["at"]
