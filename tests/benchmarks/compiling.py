"""Counts what is still compiled once the background process has finished. It needs a display.

    python tests/benchmarks/compiling.py [ACTIONS [SEED]]

From an empty cache: the background process, then a tour of every generator, sampler, view, lesson
and kind of data, then the monkey. With NUMBA_CACHE_DIR set, that cache is used instead.
"""

import os
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "app"))
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from kernel_calls import KernelCalls
from randscope.core.errors import InputError
from randscope.core.params import Choice, Flag
from randscope.core.types import no_progress
from randscope.engine.find_pattern import with_pattern_shown
from randscope.engine.precompiling import Precompiler
from randscope.engine.run import Run
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.scenes.lessons import find_lesson, lesson_ids
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from randscope.views import VIEWS
from support import DATA, PAGE

COUNT = 3000
MOST_PIECES = 300  # of work on one scene; a zoom into empty space would search for minutes


def background_seconds():
    precompiler, before = Precompiler(), os.times()
    precompiler.start()
    assert precompiler.process.wait() == 0, "a line of resources/kernels.txt does not compile"
    precompiler.stop()
    return sum(os.times()[2:4]) - sum(before[2:4])


def variations(entry):
    """Its defaults, and each option, switch and end of a slider in turn."""
    yield {}
    for param in entry.params:
        if isinstance(param, Choice):
            yield from ({param.name: o} for o in list(param.options)[:12] if o != param.default)
        elif isinstance(param, Flag):
            yield {param.name: not param.default}
        elif isinstance(param.slider, tuple):
            yield from ({param.name: type(param.default or 0.0)(end)} for end in param.slider)


def specs(registry):
    for entry in registry:
        presets = [values for values, _ in getattr(entry, "presets", {}).values()]
        defaults = {param.name: param.default for param in entry.params}
        yield from (entry.spec(defaults | values) for values in (*variations(entry), *presets))


def scenes(sources):
    files = [Subject(input=str(path)) for path in sorted((DATA / "cases").iterdir())]
    samplers = [Subject(sampler=spec) for spec in specs(SAMPLERS)]
    generators = [Subject(spec) for spec in specs(GENERATORS)]
    quick_views = [view.id for view in VIEWS if view.id != "tests"]
    for subject in generators + samplers + files:
        yield from (Scene(subject, view=view, count=COUNT) for view in quick_views)
    for generator in GENERATORS:
        for sampler in SAMPLERS:
            yield Scene(Subject(generator.id, sampler=sampler.id), view="sequence", count=64)
    for subject in (Subject(), Subject(sampler="normal-ziggurat"), Subject(sampler="sphere")):
        for view in VIEWS:
            for settings in (*variations(view), *view.presets.values()):
                if settings.get("scope") != "all":
                    yield Scene(subject, view=view.id, count=COUNT).with_settings(view.id, settings)
    plain = [Subject(g.id) for g in GENERATORS] + [Subject(sampler=s.id) for s in SAMPLERS]
    for subject in plain + files:
        with suppress(InputError):
            yield with_pattern_shown(Scene(subject, count=COUNT), sources, no_progress)[0]
            yield Scene(subject, view="tests")
    yield from (step.scene for name in lesson_ids() for step in find_lesson(name).steps)


def draw(scene, sources):
    run = Run(scene, sources)
    run.seek(scene.still_position)
    for _ in range(MOST_PIECES):
        if behind := run.behind():
            run.feed(min(behind, key=run.share_done))
    run.figure(PAGE)


def tour():
    drawn = 0
    with closing(Sources()) as sources:
        for scene in scenes(sources):
            with suppress(InputError):
                draw(scene, sources)
                drawn += 1
    return drawn


def compilations():
    """A list that gains the name of each function that Numba compiles from now on."""
    from numba.core import event

    names = []

    class Counter(event.Listener):
        def on_start(self, started):
            names.append(started.data["dispatcher"].py_func.__qualname__)

        def on_end(self, _):
            pass

    event.register("numba:compile", Counter())
    return names


def main(actions=3000, seed=1):
    import monkey

    start = time.perf_counter()
    first, again = background_seconds(), background_seconds()
    print(f"The background process took {first:.0f} s of processor time, and then {again:.1f} s.")
    calls, compiled = KernelCalls().watch(), compilations()
    print(f"{tour():,} scenes: {len(compiled)} compilations", flush=True)
    in_tour = len(compiled)
    monkey.main(actions, seed)
    print(f"{actions:,} actions of the monkey: {len(compiled) - in_tour} compilations")
    print("Listed, but not reached:", *sorted(calls.listed - calls.seen), sep="\n  ")
    print("Missing from resources/kernels.txt:", *calls.newly_unlisted(), sep="\n  ")
    print(f"{time.perf_counter() - start:.0f} s in all")
    return bool(compiled)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        os.environ.setdefault("NUMBA_CACHE_DIR", empty)
        sys.exit(main(*map(int, sys.argv[1:])))
