"""Each system's own call for a whole number in a range."""

from randscope.core.params import Choice, Whole
from randscope.core.types import Array, Floats
from randscope.distributions.base import Target
from randscope.distributions.equally_likely import EquallyLikely
from randscope.samplers.base import DISCRETE, Feed, Sampler, SamplerEntry
from randscope.samplers.integers import FIRST
from randscope.samplers.native.bounded import Bounded, Rule, acceptance, words_taken
from randscope.samplers.native.systems import DEFAULT, native_call

CALLS = {
    ("mt19937", DEFAULT): (Rule.LOW_BITS, Feed.WORDS),
    ("pcg64", DEFAULT): (Rule.MULTIPLY, Feed.HALVES),
    ("python", DEFAULT): (Rule.TOP_BITS, Feed.WORDS),
    ("r", DEFAULT): (Rule.CHUNKS, Feed.WORDS),
    ("r", "rounding"): (Rule.ROUNDING, Feed.WORDS),
    ("java", DEFAULT): (Rule.REMAINDER, Feed.WORDS),
}
CALL = Choice(
    "call",
    DEFAULT,
    "Which call, where the generator serves several",
    {DEFAULT: "The usual one", "rounding": "R before 3.6 (rounding)"},
)


class NativeIntegers(Sampler):
    def __init__(self, n: int, first: int, call: str, generator: str) -> None:
        self.rule, self.feed = native_call(CALLS, generator, call, "integers")
        self.n, self.first, self.bounded = n, first, Bounded(self.rule, [n])
        self.target = Target.of(EquallyLikely(first, first + n - 1))
        self.width, self.acceptance = words_taken(self.rule, n), acceptance(self.rule, n)

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        used, made = self.bounded.draw(u, out)
        out[:made] += self.first
        self.attempts += used // self.width
        self.accepted += made
        return used, made


INTEGERS_NATIVE = SamplerEntry(
    id="integers-native",
    title="Integers, the language's own",
    group=DISCRETE,
    keywords=(
        *("randint", "randrange", "integers", "sample", "nextInt", "dice", "die", "roll"),
        *("numpy", "python", "r", "java"),
    ),
    params=(Whole("n", 6, "How many values", 2, 2**31 - 1, slider=(2, 100)), FIRST, CALL),
    build=NativeIntegers,
    needs_generator=True,
    formula="what randint, sample or nextInt gives on this generator",
    cost="1 to 2 attempts, each of one 32-bit word; R takes two words from n = 32,769",
    note="Each system cuts or scales a word in its own way, and all but R's old rounding reject "
    "some words, so that no value is favoured.",
)
