"""The commands that print findings: pi, analyze, planes and queue."""

from argparse import Namespace
from contextlib import closing

from randscope.analysis.accumulators.pi import PiEstimate
from randscope.analysis.searches.patterns import PATTERN_VALUES, describe_planes, find_pattern
from randscope.analysis.searches.planes import find_planes
from randscope.cli.opening import note_shortfall, opened, reading, wanted_count
from randscope.cli.options import count_from, subject_from
from randscope.cli.output import note, report, terminal_progress
from randscope.core.errors import InputError
from randscope.core.params import Whole
from randscope.core.types import Json
from randscope.engine.description import lcg_theory
from randscope.engine.run import still
from randscope.figure.layout import Page
from randscope.generators.lcg import Lcg
from randscope.scenes.scene import DEFAULT_COUNT, Scene
from randscope.streams.blocks import (
    blocks,
    gather,
)
from randscope.streams.quasi_random import with_dimension
from randscope.streams.sources import Sources
from randscope.views import VIEWS
from randscope.views.pi import describe


def pi(arguments: Namespace) -> None:
    dim, count = Whole("dim", 3, "", 2, 3).parse(arguments.dim), wanted_count(arguments, 10_000)
    with reading(arguments) as (subject, sources, progress):
        stream = sources.open(with_dimension(subject, dim), True, progress)
        note(stream.generator.warning)
        estimate = PiEstimate(dim, stream.generator.point_dimension)
        for block in blocks(stream, count and estimate.uniforms_for(count), progress):
            estimate.add(block)
    if not estimate.points:
        raise InputError(f"one point takes {estimate.dimension} values, and the data have fewer")
    note_shortfall(arguments, estimate.points, "point")
    content = {key: getattr(estimate, key) for key in ("points", "inside", "estimate", "stderr")}
    report(arguments, content, describe(estimate).sentence)


def analyze(arguments: Namespace) -> None:
    with opened(arguments, uniforms=True) as (stream, _):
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
    dim = Whole("dim", 3, "", 2, 8).parse(arguments.dim)
    with opened(arguments, uniforms=True) as (stream, progress):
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
        if figure.refusal:
            raise InputError(figure.refusal.reason)
        content[model] = dict(figure.facts)
        lines.append(figure.sentence)
    report(arguments, content, *lines)
