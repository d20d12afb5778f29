"""Everything that is on screen, as one frozen value."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from randscope.core.params import Real, Values, Whole, resolve
from randscope.figure.marks import Link
from randscope.streams.subject import Subject
from randscope.views import VIEWS

DEFAULT_COUNT = 100_000
MOST_COUNT = 10**15

COUNT = Whole("count", None, "How many samples to draw; blank for no end", 1, MOST_COUNT)
POSITION = Whole("position", None, "How many are already drawn", 0, MOST_COUNT)
SPEED = Real("speed", None, "Samples a second; blank for flat out", 1, 1e9)


@dataclass(frozen=True)
class Scene:
    subject: Subject = field(default_factory=Subject)
    compare: Subject | None = None
    view: str = "overview"
    # By view, those that differ from their defaults. Never changed in place.
    settings: Mapping[str, Values] = field(default_factory=dict)
    count: int | None = DEFAULT_COUNT  # None: endless
    speed: float | None = 5000.0  # None: flat out
    # A stored scene opens paused at this count. None: it runs from the start.
    position: int | None = None
    finding: str = ""  # what Find pattern said about this picture
    compare_finding: str = ""

    @property
    def subjects(self) -> tuple[Subject, ...]:
        return (self.subject, self.compare) if self.compare else (self.subject,)

    @property
    def shown_views(self) -> tuple[str, ...]:
        """Its view, and those whose settings that one also shows."""
        return (self.view, *VIEWS[self.view].includes)

    @property
    def still_position(self) -> int:
        """The count at which a still picture shows it. An endless run of files ends with them."""
        if self.position is not None:
            return self.position
        files = all(s.input and os.path.isfile(s.input) for s in self.subjects)
        return self.count or (MOST_COUNT if files else DEFAULT_COUNT)

    def is_retuned(self, other: "Scene") -> bool:
        """Whether its sources and samplers differ from the other's in parameters at most."""
        mine, theirs = ([(s.kinds, s.seed, s.state) for s in at.subjects] for at in (self, other))
        return mine == theirs

    def view_settings(self, view: str) -> dict[str, Any]:
        return {p.name: p.default for p in VIEWS[view].params} | dict(self.settings.get(view, {}))

    def with_settings(self, view: str, changes: Values) -> "Scene":
        """Raises InputError for a wrong name or value."""
        entry = VIEWS[view]
        values = resolve(entry.params, {**self.settings.get(entry.id, {}), **changes}, entry.id)
        settings = {**self.settings, entry.id: {p.name: v for p, v in entry.changed(values)}}
        return replace(self, settings={name: own for name, own in settings.items() if own})

    def adjusted(self, view: str, changes: Values) -> "Scene":
        """with_settings() for the user's own change, which ends a zoom that no longer suits."""
        scene = self.with_settings(view, changes)
        before, after = self.view_settings(view), scene.view_settings(view)
        if any(VIEWS[view].reframes(name) and before[name] != after[name] for name in changes):
            return scene.with_settings(view, {"ranges": changes.get("ranges")})
        return scene

    def with_subject(self, subject: Subject) -> "Scene":
        """Forgets the zooms, ranges and findings that suited only the old one."""
        scene = replace(self, subject=subject, finding="")
        if subject.kinds != self.subject.kinds:
            for view in self.settings:
                scene = scene.with_settings(view, {"ranges": None})
        if self.finding or subject.external != self.subject.external:
            scene = scene._zoomed_out()
        rescaled = (subject.input, subject.reading) != (self.subject.input, self.subject.reading)
        if rescaled or subject.sampler.partition(":")[0] != self.subject.sampler.partition(":")[0]:
            scene = scene.with_settings(
                "histogram", {"low": None, "high": None, "marginal": "auto"}
            )
            whole = {"uniforms": False, "axis1": 1, "axis2": 2}
            scene = scene.with_settings("cloud2d", whole | {"window": None, "normal": None})
            scene = scene.with_settings("cloud3d", whole | {"axis3": 3, "region": "all"})
        return scene

    def with_compared(self, subject: Subject | None) -> "Scene":
        scene = replace(self, compare=subject, compare_finding="")
        return scene._zoomed_out() if self.compare_finding else scene

    def with_side(self, side: int, subject: Subject) -> "Scene":
        return self.with_compared(subject) if side else self.with_subject(subject)

    def _zoomed_out(self) -> "Scene":
        """Lags and angles stay, to try on the new numbers."""
        scene = self.with_settings("cloud2d", {"window": None, "normal": None, "uniforms": False})
        return scene.with_settings("cloud3d", {"region": "all", "uniforms": False})

    def following(self, link: Link) -> "Scene":
        scene = replace(self, view=link.view).adjusted(link.view, link.settings)
        if link.generator or link.seed is not None:
            old = self.subjects[min(link.side, len(self.subjects) - 1)]
            generator, sampler = link.generator or old.generator, link.sampler or old.sampler
            subject = Subject(generator, link.seed, sampler, link.state)
            scene = scene.with_side(link.side, subject)
        return replace(scene, count=self.count and max(self.count, link.count))
