"""States that no seed is known to reach."""

import numpy as np
import pytest

from randscope.generators import make_generator


def test_go_draws_again_where_a_word_rounds_up_to_one():
    generator, plain = make_generator("go"), make_generator("go")
    state = generator.state() | {"index": 0}
    plain.restore(state)
    state["words"][1] = 2**63 - 1
    generator.restore(state)
    assert np.array_equal(generator.uniforms(5), np.delete(plain.uniforms(6), 1))


def test_dotnet_never_gives_its_modulus():
    generator = make_generator("dotnet")
    generator.restore({"words": [2**31 - 1] + [0] * 54, "oldest": 0})
    assert generator.raw(1)[0] == 2**31 - 2


def test_javascript_says_that_node_would_not_repeat_seed_zero():
    assert "Node" in make_generator("javascript", 0).warning
    assert not make_generator("javascript", 1).warning


@pytest.mark.parametrize(("name", "batch"), [("javascript", 64), ("ranlux24", 23), ("go", 607)])
def test_a_state_is_restored_on_either_side_of_a_batchs_end(name, batch):
    expected = make_generator(name).uniforms(3 * batch)
    for used in (0, batch - 1, batch, batch + 1):
        original, other = make_generator(name), make_generator(name, 12)
        original.uniforms(used)
        other.restore(original.state())
        assert np.array_equal(other.uniforms(3 * batch - used), expected[used:])
