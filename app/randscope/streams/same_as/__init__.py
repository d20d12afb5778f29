"""The call, in the user's own language, that gives the very samples of a subject."""

from contextlib import suppress
from dataclasses import dataclass
from string import Template
from typing import Any

from randscope.core.errors import InputError
from randscope.core.params import Values
from randscope.generators import GENERATORS
from randscope.generators.low_discrepancy import DIMENSION
from randscope.samplers import SAMPLERS, make_sampler
from randscope.samplers.native.systems import system_of
from randscope.streams.same_as.calls import CALLS, placed
from randscope.streams.same_as.programs import POINTS_SHOWN, PROGRAMS, SHOWN, Program, cpp, gsl
from randscope.streams.subject import Subject

_NONE = "No library's call is known to give these samples."
_NODE_VERSIONS = {52: 20, 53: 24}  # by the bits of Math.random()


@dataclass(frozen=True)
class SameAs:
    remark: str  # what the code gives, or why there is none
    code: str = ""
    system: str = ""


def same_as(subject: Subject) -> SameAs:
    """For a generator's subject, which must be one that opens."""
    entry, given = GENERATORS.parse(subject.generator)
    sampler, values = SAMPLERS.parse(subject.sampler)
    seed = entry.checked_seed(subject.seed)
    if subject.state:
        return SameAs("No call: this stream starts from a saved state.")
    program = _program(entry.id, given, values)
    if program is None:
        known = entry.reproduces and subject.sampler == "uniform" and not entry.changed(given)
        return SameAs(f"No library's call. It follows {entry.reproduces}." if known else _NONE)
    call = _call(program, entry.id, sampler.id, values)
    if not call:
        return SameAs(_NONE + _advice(entry.id, sampler.id))
    fields = _fields(entry.id, seed, given)
    if program.at_zero and fields["seed"] == 0 and not fields.get("c"):
        return SameAs(f"No call for this seed: {program.at_zero}.")
    remark = _remark(program, entry.id, given, sampler.id)
    code = Template(f"{program.setup}\n{call}").substitute(fields)
    return SameAs(remark, code, Template(program.system).substitute(fields))


def _remark(program: Program, generator: str, given: Values, sampler: str) -> str:
    if sampler == "shuffle":
        return "That gives the first shuffle."
    if DIMENSION.name in given:
        chosen = "" if given[DIMENSION.name] else " in 2-D. Other pictures set their own dimension"
        return f"That gives the first {POINTS_SHOWN} points{chosen}."
    remark = f"That gives the first {SHOWN}." if program.whole_array else "One sample a call."
    if (generator, sampler) == ("matlab", "normal-native"):
        remark += " No published value confirms the tail, beyond 3.65σ."
    return remark


def _program(generator: str, given: Values, values: Values) -> Program | None:
    """`given` holds the generator's parameters, and `values` the sampler's."""
    call = values.get("call") if values.get("method", "native") == "native" else None
    if call == "cpp":
        engine = cpp("mt19937", "")
        normal = f"std::normal_distribution<double> d({values['mean']!r}, {values['sd']!r});"
        return engine._replace(system="C++ with libstdc++", setup=f"{engine.setup}\n{normal}")
    if call in ("gsl", "gsl-ziggurat"):
        return gsl("mt19937", "GSL starts from 4357 in place of 0")
    if call == "rounding":
        return PROGRAMS["r"]._replace(setup='set.seed($seed, sample.kind = "Rounding")')
    return PROGRAMS.get(generator) if given.get("xor", True) else None


def _call(program: Program, generator: str, sampler: str, values: Values) -> str:
    own = CALLS[sampler](**values).get(system_of(generator), "") if sampler in CALLS else ""
    if sampler != "uniform" or not program.uniforms:
        return own
    low, width = values["low"], values["high"] - values["low"]
    return own if own and (low, width) != (0, 1) else placed(program.uniforms, low, width)


def _fields(generator: str, seed: int | None, given: Values) -> dict[str, Any]:
    """The seed and the generator's parameters, as its language wants them written."""
    fields = {**given, "seed": seed}
    if generator == "lcg":
        m = given["m"]
        fields = {name: value % m for name, value in fields.items()} | {"m": m % 2**64, "size": m}
    elif DIMENSION.name in given:
        fields["d"] = given[DIMENSION.name] or 2
    elif generator == "javascript":
        fields["node"] = _NODE_VERSIONS[given["bits"]]
    elif generator == "splitmix64" and fields["seed"] >= 2**63:  # Java's long is signed
        fields["seed"] -= 2**64
    elif generator in ("lua", "php") and seed == -(2**63):  # its digits alone would be a float
        fields["seed"] = "1 << 63"
    return fields


def _advice(generator: str, sampler: str) -> str:
    """The native sampler for the same distribution, if this generator has one."""
    natives = {"normal": "normal-native", "integers": "integers-native", "shuffle": "shuffle"}
    native = natives.get(sampler.partition("-")[0])
    with suppress(InputError):
        if native == "shuffle":
            make_sampler("shuffle:method=native", generator=generator)
            return " The method “The language's own” has one."
        if native:
            make_sampler(native, generator=generator)
            return f" The sampler “{SAMPLERS[native].title}” has one."
    return ""
