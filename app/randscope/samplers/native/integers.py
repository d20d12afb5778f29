"""Each system's own call for a whole number in a range."""

from randscope.core.params import Choice, Whole
from randscope.core.text import number
from randscope.core.types import Array, Floats
from randscope.distributions.base import Target
from randscope.distributions.equally_likely import EquallyLikely
from randscope.samplers.base import DISCRETE, Feed, Notes, Sampler, SamplerEntry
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
_RULES = {
    Rule.MULTIPLY: "NumPy's integers multiplies half a word by n, and rejects the few products "
    "that would favour a value.",
    Rule.LOW_BITS: "RandomState's randint keeps a word's low bits, until they are below n.",
    Rule.TOP_BITS: "Python's randint keeps a word's top bits, until they are below n.",
    Rule.CHUNKS: "R's sample takes up to 16 bits of each uniform, until they are below n.",
    Rule.ROUNDING: "Before version 3.6, R's sample took ⌊n·u⌋, which is biased for a large n.",
    Rule.REMAINDER: "Java's nextInt takes 31 bits modulo n, and rejects the uneven remainder.",
}


class NativeIntegers(Sampler):
    def __init__(self, n: int, first: int, call: str, generator: str) -> None:
        self.rule, self.feed = native_call(CALLS, generator, call, "integers")
        self.n, self.first, self.bounded = n, first, Bounded(self.rule, [n])
        self.target = Target.of(EquallyLikely(first, first + n - 1))
        self.width, self.acceptance = words_taken(self.rule, n), acceptance(self.rule, n)
        cost = f"{number(self.width / self.acceptance, 3)}, each of 32 bits"
        self.notes = Notes(cost, _RULES[self.rule])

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
    cost="1 to 4, by the system and n",
)
