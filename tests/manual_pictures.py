"""Draws every picture of the manual and the README, with the program itself.

python3 app/launch.py pictures
"""

import io
from contextlib import closing
from dataclasses import replace

import numpy as np
from PIL import Image

import randscope
from analysis.faults import FAULTY
from randscope.core.resources import resource
from randscope.engine.run import still
from randscope.figure.camera import edge_on
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Note
from randscope.gui.export import painter_without_window
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from randscope.views.evidence import evidence_panels
from support import DATA, scene

IMAGES = resource("docs", "images")
_VIEW_PAGE, _FINDING_PAGE = Page(700, 400, 1, 11), Page(700, 280, 1, 11)
_ANIMATION_PAGE = Page(760, 400, 1, 12)
_PLANES = dict(zip(("azimuth", "elevation"), edge_on((9, -6, 1), -62, 20), strict=True))
_DIE = Subject(input=str(DATA / "cases" / "rounded-die.txt"))

VIEW_SCENES = {
    "overview": scene("overview", sampler="normal-polar", count=5000),
    "cloud2d": scene("cloud2d", "minstd", count=3000, window=(0, 0.001, 0, 1)),
    "cloud3d": scene("cloud3d", "randu", count=20_000, **_PLANES),
    "histogram": scene("histogram", sampler="normal-ziggurat:layers=8", count=100_000),
    "method": scene("method", sampler="normal-polar", count=600),
    "pi": scene("pi", count=10_000),
    "sequence": scene("sequence", "lcg:a=13,c=0,m=31", count=64),
    "bits": scene("bits", "lcg:a=1103515245,c=12345,m=2^31"),
    "seeds": scene("seeds", "minstd"),
    "tests": replace(scene("tests"), subject=_DIE),
    "predict": scene("predict", "minstd", count=16),
    "queue": scene("queue", count=2000),
    "multipliers": scene("multipliers", "lcg:a=37,c=1,m=1024"),
}
# For each kind of finding, a fault in FAULTY or a generator.
FINDING_SOURCES = {
    "invalid": "a die with sevens",
    "stuck": "a sensor that sticks",
    "period": "a lap and a bit",
    "copies": "forked normals",
    "columns": "correlated columns",
    "repeats": "clipped readings",
    "planes": "randu",
    "lags": "ran3",
    "linear": "xorshift128",
    "drift": "a slow trend",
    "autocorrelation": "an echo",
    "runs": "a hundred invented flips",
    "frequencies": "a byte modulo 100",
    "bit-bias": "one biased bit",
    "remainders": "multiples of 3",
    "order": "naive decks of 52",
    "tails": "heavy tails at the right variance",
    "shape": "variance for sd",
    "battery": "favoured cells",
}


def favouring_cells(random):
    """Pairs that favour some cells of a 4×4 board, and yet each value alone is even."""
    board, pairs = np.eye(4)[[1, 3, 0, 2]], random.random((40_000, 2))
    weights = 0.6 + 0.4 * board[*(4 * pairs).astype(int).T]
    return pairs[random.random(len(pairs)) < weights].ravel()


def painted(figure, page, theme="light", colors=96):
    """With few colours, which keeps the files small."""
    image = Image.open(io.BytesIO(painter_without_window(theme)(figure, page)))
    return image.quantize(colors, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)


def view_picture(view):
    with closing(Sources()) as sources:
        return painted(still(VIEW_SCENES[view], sources).figure(_VIEW_PAGE), _VIEW_PAGE)


def finding_picture(kind):
    source, page = FINDING_SOURCES[kind], _FINDING_PAGE
    faults = {**FAULTY, "favoured cells": (favouring_cells, {})}
    if source in faults:
        make, keywords, *_ = faults[source]
        report = randscope.test(make(np.random.default_rng(1)), **keywords)
    else:
        report = randscope.test(randscope.stream(source), count=2**20)
    finding = next(finding for finding in report.findings if finding.id == kind)
    heading, rest = Rect(0, 0, page.width, page.height).cut_top(3.6 * page.em)
    words = Note(heading.inset(page.em, 0.4 * page.em, page.em, 0), finding.statement, size=1.1)
    return painted(Figure([words, *evidence_panels(finding.evidence, page, rest)]), page)


def animation_frames():
    """RANDU beside the Twister. The camera slows down as the planes come edge-on."""
    both = replace(VIEW_SCENES["cloud3d"], compare=Subject().checked(), count=6000)
    with closing(Sources()) as sources:
        run = still(both, sources)
        for share in np.linspace(1, 0, 18):
            azimuth = _PLANES["azimuth"] + 40 * share**2
            run.show(
                both.with_settings("cloud3d", {"azimuth": round(azimuth, 1) if share else azimuth})
            )
            run.complete()
            yield painted(run.figure(_ANIMATION_PAGE), _ANIMATION_PAGE, colors=24)


def main():
    for view in VIEW_SCENES:
        view_picture(view).save(IMAGES / f"view-{view}.png", optimize=True)
    for kind in FINDING_SOURCES:
        finding_picture(kind).save(IMAGES / f"finding-{kind}.png", optimize=True)
    frames = list(animation_frames())
    durations = [700, *[110] * (len(frames) - 2), 2500]
    frames[0].save(
        IMAGES / "planes.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


if __name__ == "__main__":
    main()
