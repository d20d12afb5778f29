"""The table of every generator: its measured speed beside its verdict."""

import time
from itertools import groupby, zip_longest
from typing import NamedTuple

import numpy as np

from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Data, Figure, Link, Row, Table
from randscope.generators import GENERATORS, make_generator
from randscope.generators.base import GeneratorEntry
from randscope.streams.examination import examine
from randscope.streams.subject import Subject
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

VERDICT_COLORS = {
    "pass": "green",
    "doubtful": "orange",
    "suspect": "orange",
    "fail": "red",
    "symptom": "pink",
    "skipped": "muted",
    "too little data": "muted",
}


class Standing(NamedTuple):
    per_second: float
    verdict: str
    failures: int


# The same for every scene, so each generator is measured once while the program runs.
_standings: dict[str, Standing] = {}


def _speed(entry: GeneratorEntry) -> float:
    generator, block, best = make_generator(entry.id), np.empty(2**15), float("inf")
    for _ in range(20):
        start = time.perf_counter()
        generator.fill(block)
        best = min(best, time.perf_counter() - start)
    return len(block) / best


class LeagueTrack(Track):
    paced = False
    activity = "Testing every generator"

    def __init__(self, channel: Channel) -> None:
        # One from each group in turn, so that the contrast shows from the first rows.
        groups = [
            list(members)[::-1] for _, members in groupby(GENERATORS, lambda entry: entry.group)
        ]
        self._entries = [entry for turn in zip_longest(*groups) for entry in turn if entry]
        self._sources, self._progress = channel.sources, channel.progress
        self.limit = len(self._entries)

    def advance(self, goal: int) -> None:
        entry = self._entries[self.count]
        if entry.id not in _standings:
            report = examine(Subject(entry.id), self._sources, self._progress)
            failures = sum(result.verdict == "fail" for result in report.tests)
            _standings[entry.id] = Standing(_speed(entry), report.verdict, failures)
        self.count += 1


def _row(entry: GeneratorEntry, standing: Standing | None) -> Row:
    link = Link("tests", {"scope": "this"}, entry.id)
    if standing is None:
        return Row((entry.title, "", "…", ""), "muted", link)
    cells = (
        entry.title,
        f"{standing.per_second / 1e6:,.0f}",
        standing.verdict,
        str(standing.failures),
    )
    return Row(cells, VERDICT_COLORS[standing.verdict], link)


def draw_league(track: LeagueTrack, page: Page, cell: Rect) -> Figure:
    known = dict(_standings)
    rows = [_row(entry, known.get(entry.id)) for entry in GENERATORS]
    header, half = ("generator", "million/s", "verdict", "tests failed"), -(-len(rows) // 2)
    tables = [
        Table(column.inset(*[page.em] * 4), header, tuple(rows[start:][:half]), "lrlr", half, 2)
        for start, column in zip((0, half), cell.columns(1, 1), strict=True)
    ]
    passed = sum(standing.verdict == "pass" for standing in known.values())
    return Figure(
        tables,
        f"{len(known)} of {len(rows)} generators tested from their default seeds; {passed} passed. "
        "Speeds are of uniforms, measured on this computer. Click a row for its tests.",
        title="Every generator: speed and verdict",
        facts={"verdicts": {name: standing.verdict for name, standing in known.items()}},
        data=Data(
            ("generator", "per second", "verdict", "tests failed"),
            lambda: [(n, *s) for n, s in known.items()],
        ),
    )
