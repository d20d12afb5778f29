"""Helpers that several test files use."""

import json
import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
from scipy import ndimage

from randscope.engine.run import still
from randscope.figure.layout import Page
from randscope.figure.marks import Picture
from randscope.generators.base import Generator
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

DATA = Path(__file__).parent / "fixtures"
APP = Path(__file__).parents[1] / "app"
PAGE = Page(1000, 600)

# Outputs of GSL, R, NumPy, OpenJDK, glibc and others; each entry names its source.
REFERENCE_STREAMS = json.loads((DATA / "streams.json").read_text())


def scene(
    view="overview", generator="mt19937", sampler="uniform", count=10_000, seed=None, **settings
):
    subject = Subject(generator, seed, sampler).checked()
    return Scene(subject, view=view, count=count).with_settings(view, settings)


def figure_of(scene, page=PAGE):
    with closing(Sources()) as sources:
        return still(scene, sources).figure(page)


def marks(figure, label):
    return [mark for panel in figure.panels for mark in panel.marks if mark.label == label]


def streaks_in(mask, gap=3):
    """How many separate streaks of ink there are: 1 for an even cloud. Stray dots do not count."""
    regions, _ = ndimage.label(ndimage.binary_dilation(mask, iterations=gap))
    sizes = np.bincount(regions.ravel())[1:]
    return int(np.sum(sizes > 0.03 * sizes.max()))


def ink(figure, panel=0):
    return next(mark for mark in figure.panels[panel].marks if isinstance(mark, Picture)).levels


def streaks(figure, panel=0):
    return streaks_in(ink(figure, panel) > 0)


def program(*arguments, **options):
    """The real program, in a process of its own."""
    environment = {**os.environ, "PYTHONPATH": str(APP), **options.pop("env", {})}
    command = [sys.executable, "-m", "randscope", *map(str, arguments)]
    return subprocess.Popen(command, env=environment, **options)


class Scripted(Generator):
    """Gives the uniforms that a test chooses, and then ends."""

    def __init__(self, values):
        self.values, self.position = np.asarray(values, float), 0

    def fill(self, out):
        part = self.values[self.position :][: len(out)]
        out[: len(part)] = part
        self.position += len(part)
        return len(part)

    def state(self):
        return {"position": self.position}

    def restore(self, state):
        self.position = state["position"]
