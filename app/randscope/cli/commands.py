"""The commands that print numbers. None of them imports Qt."""

import math
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path

from randscope.cli.options import count_from, subject_from
from randscope.cli.output import note, report, terminal_progress
from randscope.core import text
from randscope.core.errors import InputError
from randscope.core.params import Choice, Whole
from randscope.core.registry import Entry
from randscope.core.types import Json, Progress
from randscope.engine.lessons import find_lesson, lesson_ids
from randscope.engine.run import still
from randscope.engine.samples import (
    blocks,
    format_for,
    gather,
    raw_blocks,
    sample_blocks,
    sample_columns,
)
from randscope.engine.scene import DEFAULT_COUNT, Scene
from randscope.files.atomic import atomic_write
from randscope.files.writers import write_samples, write_table
from randscope.generators import GENERATORS
from randscope.generators.lcg import Lcg
from randscope.samplers import SAMPLERS
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream
from randscope.views import VIEWS
from randscope.views.layout import Page

_DEFAULT_SAMPLES = 10


@contextmanager
def _opened(
    arguments: Namespace, uniforms: bool = False, bar: bool = True
) -> Iterator[tuple[Stream, Progress]]:
    subject = subject_from(arguments)
    with closing(Sources(replay=False)) as sources, terminal_progress(bar) as progress:
        stream = sources.open(subject, uniforms, progress)
        feed = sources.feed(subject)
        if (
            feed
            and feed.kind == "samples"
            and arguments.sampler is None
            and arguments.command is not sample
        ):
            raise InputError(
                f"{feed.name} holds samples that are not uniforms; name their distribution with -s"
            )
        note(feed.summary if feed else stream.generator.warning)
        yield stream, progress
        for remark in (*(feed.notes if feed else ()), stream.sampler.warning):
            note(remark)


def _wanted(arguments: Namespace, default: int) -> int | None:
    """Without -n, a file is read to its end."""
    return count_from(arguments) or (
        None if arguments.input not in (None, "-") and Path(arguments.input).is_file() else default
    )


def _note_shortfall(arguments: Namespace, got: int, noun: str) -> None:
    if got < (count_from(arguments) or 0):
        note(f"the data ended after {text.counted(got, noun)}")


def _item(entry: Entry) -> Json:
    params = [
        {"name": p.name, "default": p.format(p.default), "help": p.help}
        | ({"options": list(p.options)} if isinstance(p, Choice) else {})
        for p in entry.params
    ]
    return {"id": entry.id, "title": entry.title, "parameters": params}


def list_items(arguments: Namespace) -> None:
    items: list[Json]
    if arguments.what == "lessons":
        items = [{"id": name, "title": find_lesson(name).title} for name in lesson_ids()]
    else:
        catalogues: Json = {"generators": GENERATORS, "samplers": SAMPLERS, "views": VIEWS}
        items = [_item(entry) for entry in catalogues[arguments.what]]
    lines = []
    for item in items:
        lines.append(f"{item['id']:20} {item['title']}")
        for p in item.get("parameters", ()):
            options = f" ({'|'.join(p['options'][:8])})" if "options" in p else ""
            lines.append(f"    {p['name'] + '=' + p['default']:24} {p['help']}{options}")
    report(arguments, {"items": items}, *lines)


def sample(arguments: Namespace) -> None:
    format = arguments.format or format_for(arguments.output or "")
    if arguments.raw and arguments.sampler not in (None, "uniform"):
        raise InputError("--raw gives the generator's integers, so it takes no sampler")
    count = _wanted(arguments, _DEFAULT_SAMPLES)
    if arguments.count is None and (arguments.input or format == "u32"):
        count = None
        if arguments.output and not arguments.input and not Path(arguments.output).is_fifo():
            raise InputError("give -n to write u32 to a file, which would otherwise fill the disk")
    on_screen = not arguments.output and sys.stdout.isatty()
    if on_screen and format in ("u32", "npy"):
        raise InputError(f"{format} is binary: pipe it to a program, or give -o FILE")
    with _opened(arguments, bar=not on_screen and count is not None) as (stream, progress):
        parts = sample_blocks(stream, count, progress)
        if arguments.raw:
            parts = raw_blocks(stream.generator, count, progress)
            if format == "u32":
                if stream.generator.raw_range > 2**32:
                    raise InputError("this generator's integers do not fit u32; leave out --raw")
                parts = (block / 2**32 for block in parts)
        if arguments.json and not arguments.output:
            values = [value for block in parts for value in block.tolist()]
            report(arguments, {"count": len(values), "samples": values})
            return
        with (
            atomic_write(arguments.output)
            if arguments.output
            else nullcontext(sys.stdout.buffer) as file
        ):
            written = write_samples(file, parts, format, sample_columns(stream))
    _note_shortfall(arguments, written, "sample")
    if arguments.json:
        report(arguments, {"count": written, "output": arguments.output})


def pi(arguments: Namespace) -> None:
    from randscope.analysis.pi import PiEstimate
    from randscope.views.pi import describe

    estimate = PiEstimate(Whole("dim", 3, "", 2, 3).parse(arguments.dim))
    count = _wanted(arguments, 10_000)
    with _opened(arguments, uniforms=True) as (stream, progress):
        for block in blocks(stream, count and estimate.uniforms_for(count), progress):
            estimate.add(block)
    if not estimate.points:
        raise InputError(f"one point takes {estimate.dimension} values, and the data have fewer")
    _note_shortfall(arguments, estimate.points, "point")
    content = {key: getattr(estimate, key) for key in ("points", "inside", "estimate", "stderr")}
    report(arguments, content, describe(estimate).sentence)


def fit(arguments: Namespace) -> None:
    from randscope.analysis.fit import Fit
    from randscope.analysis.histogram import REJECTED_BELOW

    with _opened(arguments) as (stream, progress):
        sampler = stream.sampler
        result = Fit(sampler.target)
        for block in blocks(stream, _wanted(arguments, DEFAULT_COUNT), progress):
            result.add(block)
    result.retarget(sampler.target)
    tests, p = result.tests(), result.p_value()
    marginal, histogram = next(iter(result.histograms.values()))
    _note_shortfall(arguments, histogram.total, "sample")
    axes = [result.coordinate(axis) for axis in range(sampler.target.dimension)]
    means, variances = [axis[0] for axis in axes], [axis[1] for axis in axes]
    acceptance = sampler.accepted / sampler.attempts if sampler.attempts else 1.0
    content = {
        "count": histogram.total,
        "p_value": p,
        "mean": means if len(axes) > 1 else means[0],
        "variance": variances if len(axes) > 1 else variances[0],
        "acceptance": acceptance,
        "predicted_acceptance": sampler.acceptance,
        "marginals": {name: test.p_value for name, test in tests.items()},
    }
    verdict = "too few for a χ² test"
    if p is not None:
        even = all(test.too_even for test in tests.values())
        verdict = f"{text.p_value(p)}: " + (
            "they do not fit"
            if p < REJECTED_BELOW
            else "too even to be random"
            if even
            else "they fit"
        )
    lines = [
        f"{m.label}: mean {text.number(h.mean, 6)} (true {text.number(m.distribution.mean, 6)}), "
        f"variance {text.number(h.variance, 6)} (true {text.number(m.distribution.variance, 6)})"
        + (
            f", χ² = {text.number(tests[name].statistic)} on {tests[name].freedom} d.f."
            if name in tests
            else ""
        )
        for name, (m, h) in result.histograms.items()
        if name == m.id
    ]
    if arguments.output:
        expected = marginal.distribution.cell_masses(histogram.edges) * histogram.total
        limits = [-math.inf, *histogram.edges, math.inf]
        with atomic_write(arguments.output) as file:
            write_table(
                file,
                ("from", "to", "count", "expected"),
                zip(limits, limits[1:], histogram.cells, expected, strict=False),
            )
    accepted = f"accepted {text.percent(acceptance)} (theory {text.percent(sampler.acceptance)})"
    report(
        arguments,
        content,
        f"{text.counted(histogram.total, 'sample')}; {verdict}",
        *lines,
        accepted,
    )


def analyze(arguments: Namespace) -> None:
    from randscope.engine.description import lcg_theory

    with _opened(arguments, uniforms=True) as (stream, _):
        generator = stream.generator
    if not isinstance(generator, Lcg):
        raise InputError(
            "analyze needs a linear congruential generator, such as -g lcg:a=13,c=0,m=31; "
            "`planes` works on any source"
        )
    theory = lcg_theory(generator)
    by_dimension = {
        key: {str(d): value for d, value in getattr(theory, key).items()}
        for key in ("nu_squared", "spacing", "merit", "normals")
    }
    content = {key: getattr(theory, key) for key in ("period", "tail", "full_period", "conditions")}
    rows = [
        (
            f"{d:3} {theory.nu_squared[d]:22} {theory.spacing[d]:10.3g} {theory.merit[d]:7.3f}  "
            f"{theory.normals[d]}"
        )
        for d in theory.nu_squared
    ]
    report(
        arguments,
        {"a": generator.a, "c": generator.c, "m": generator.m} | content | by_dimension,
        f"The state has period {theory.period:,}, after a tail of {theory.tail:,}.",
        *theory.conditions,
        f"dim {'ν²':>22} {'spacing':>10} {'merit':>7}  normal",
        *rows,
    )


def planes(arguments: Namespace) -> None:
    from randscope.analysis.patterns import PATTERN_VALUES, describe_planes, find_pattern
    from randscope.analysis.planes import find_planes

    dim = Whole("dim", 3, "", 2, 8).parse(arguments.dim)
    with _opened(arguments, uniforms=True) as (stream, progress):
        u = gather(stream, min(count_from(arguments) or PATTERN_VALUES, PATTERN_VALUES), progress)
        found = find_planes(u, dim, progress)
        elsewhere = None if found else find_pattern(u, progress)
    content: Json = {"dim": dim, "values": len(u)}
    content |= {key: getattr(found, key, None) for key in ("normal", "spacing", "count")}
    if found:
        report(arguments, content, describe_planes(found), f"normal {found.normal}")
    elif elsewhere:
        other = {
            "lags": elsewhere.triple and elsewhere.triple.lags,
            "other_normal": elsewhere.planes and elsewhere.planes.normal,
        }
        report(arguments, content | other, f"No planes in {dim} dimensions.", elsewhere.sentence)


def test(arguments: Namespace) -> None:
    from randscope.analysis.battery import BATTERY_VALUES, overall, run_battery

    with _opened(arguments, uniforms=True) as (stream, progress):
        u = gather(stream, min(count_from(arguments) or BATTERY_VALUES, BATTERY_VALUES), progress)
        results = list(run_battery(u, progress))
    verdict = overall(results)
    keys = ("id", "name", "p_value", "verdict", "meaning")
    rows = [[getattr(result, key) for key in keys] for result in results]
    if arguments.output:
        with atomic_write(arguments.output) as file:
            write_table(file, keys, rows)
    lines = [
        (
            f"{r.name:20} {'' if r.p_value is None else format(r.p_value, '.2g'):>9}  "
            f"{r.verdict:8} {r.meaning}"
        )
        for r in results
    ]
    tests = [dict(zip(keys, row, strict=True)) for row in rows]
    content = {
        "verdict": verdict.verdict,
        "reason": verdict.reason,
        "values": len(u),
        "tests": tests,
    }
    report(arguments, content, *lines, f"Verdict: {verdict.verdict}. {verdict.reason}")


def queue(arguments: Namespace) -> None:
    view = VIEWS["queue"]
    given = {
        p.name: getattr(arguments, p.name)
        for p in view.params
        if getattr(arguments, p.name) is not None
    }
    scene = Scene(
        subject_from(arguments), view=view.id, count=count_from(arguments) or DEFAULT_COUNT
    )
    scene = scene.with_settings(view.id, given)
    content, lines = {}, []
    for model in (
        [scene.view_settings(view.id)["model"]] if "model" in given else ["mm1", "grocery"]
    ):
        with closing(Sources()) as sources, terminal_progress() as progress:
            figure = still(
                scene.with_settings(view.id, {"model": model}), sources, progress
            ).figure(Page(800, 600))
        if "not_applicable" in figure.facts:
            raise InputError(figure.facts["not_applicable"])
        content[model] = dict(figure.facts)
        lines.append(figure.sentence)
    report(arguments, content, *lines)
