"""Scenes, lessons and settings on disk."""

import json
from contextlib import nullcontext, suppress
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randscope import InputError
from randscope.core.params import Choice, Flag, Ranges, Real, Vector, Whole
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.scenes.lessons import find_lesson, load_lesson, save_lesson
from randscope.scenes.preferences import Preferences, load_preferences, save_preferences
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import load_scene, save_scene, scene_from_json, scene_to_json
from randscope.streams.subject import Subject
from randscope.views import VIEWS
from support import DATA, figure_of, scene

STORED = DATA / "stored"
ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=4), inner, max_size=3)
    ),
    max_leaves=6,
)


def values_of(param):
    if isinstance(param, Ranges):
        ends = st.tuples(st.floats(-1e9, 0), st.floats(1e-9, 1e9))
        return st.dictionaries(st.sampled_from(["x1", "y1", "y12"]), ends)
    if isinstance(param, Whole):
        return st.integers(param.low, param.high)
    if isinstance(param, Real):
        return st.floats(max(param.low, 1e-9) if param.positive else param.low, param.high)
    if isinstance(param, Choice):
        return st.sampled_from(list(param.options))
    if isinstance(param, Vector):
        return st.lists(
            st.floats(-1e9, 1e9), min_size=param.shortest, max_size=min(param.longest, 8)
        )
    return st.booleans() if isinstance(param, Flag) else st.just(param.default)


@st.composite
def specs(draw, registry):
    entry = draw(st.sampled_from(list(registry)))
    return entry.spec({param.name: param.parse(draw(values_of(param))) for param in entry.params})


@st.composite
def scenes(draw):
    subjects = st.builds(
        lambda g, s: Subject(g, None, s).checked(), specs(GENERATORS), specs(SAMPLERS)
    )
    view = draw(st.sampled_from(list(VIEWS)))
    made = Scene(
        draw(subjects),
        draw(st.none() | subjects),
        view.id,
        count=draw(st.none() | st.integers(1, 10**15)),
        speed=draw(st.none() | st.floats(1, 1e9)),
        position=draw(st.none() | st.integers(0, 10**15)),
        finding=draw(st.text(max_size=9)),
        compare_finding=draw(st.text(max_size=9)),
    )
    return made.with_settings(
        view.id, {param.name: draw(values_of(param)) for param in view.params}
    )


@given(scenes())
def test_a_scene_written_and_read_is_the_same(tmp_path, made):
    save_scene(tmp_path / "scene.json", made)
    assert load_scene(tmp_path / "scene.json") == made


@settings(max_examples=400)
@given(st.data())
def test_any_damage_gives_a_scene_or_a_clear_error(data):
    content = part = json.loads((STORED / "scene-1.json").read_text(encoding="utf-8"))
    while isinstance(part[key := data.draw(st.sampled_from(sorted(part)))], dict) and data.draw(
        st.booleans()
    ):
        part = part[key]
    part[key] = data.draw(ANY_JSON)
    with suppress(InputError):
        opened = scene_from_json(content)
        assert scene_from_json(scene_to_json(opened)) == opened


@given(st.binary(max_size=40))
def test_arbitrary_bytes_are_a_clear_error(tmp_path, content):
    (tmp_path / "scene.json").write_bytes(content)
    with pytest.raises(InputError, match=r"scene\.json: "):
        load_scene(tmp_path / "scene.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scene_saved_by_an_editor_opens_or_names_its_encoding(tmp_path, encoding):
    text = '{"format": "randscope-scene", "version": 1, "finding": "é"}'
    (tmp_path / "s.json").write_text(text, encoding=encoding)
    with pytest.raises(InputError, match="UTF-8") if encoding == "cp1252" else nullcontext():
        assert load_scene(tmp_path / "s.json").finding == "é"


def test_a_newer_scene_says_so(tmp_path):
    (tmp_path / "new.json").write_text('{"format": "randscope-scene", "version": 99}')
    with pytest.raises(InputError, match="newer Randscope"):
        load_scene(tmp_path / "new.json")


def test_stored_files_of_version_1_still_open(private_home):
    expected = replace(
        scene(
            "cloud3d",
            "randu",
            "uniform:high=2",
            50_000,
            1,
            azimuth=-126.82,
            elevation=30.54,
            lag2=3,
        ),
        compare=Subject("lcg:a=65,c=1,m=4096"),
        speed=None,
        position=20_000,
        finding="Every triple lies on one of 15 planes.",
    )
    assert load_scene(STORED / "scene-1.json") == expected
    lesson = load_lesson(STORED / "lesson-1.json")
    assert (lesson.title, lesson.key_step, lesson.steps[1].caption) == ("Planes", 1, "Edge-on")
    assert lesson.steps[1].scene == expected
    (private_home / "settings.json").write_bytes((STORED / "settings-1.json").read_bytes())
    assert load_preferences() == Preferences(
        "dark", "HDMI-1", recent=["planes.json"], scene=expected
    )


def test_a_scene_and_its_data_can_move_together(tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "u.txt").write_text("0.25\n0.5\n")
    save_scene(
        tmp_path / "old" / "s.json",
        Scene(Subject(input=str(tmp_path / "old" / "u.txt")), view="sequence"),
    )
    (tmp_path / "old").rename(tmp_path / "new")
    assert figure_of(load_scene(tmp_path / "new" / "s.json")).facts["first"] == [0.25, 0.5]


def test_a_lesson_written_and_read_is_the_same(tmp_path):
    save_lesson(tmp_path / "pseudo.json", find_lesson("pseudo"))
    assert load_lesson(tmp_path / "pseudo.json") == find_lesson("pseudo")


@pytest.mark.parametrize(
    "content", [b"", b"\xff\x00", b"[]", b'{"format": "randscope-settings", "version": 9}']
)
def test_unreadable_settings_are_set_aside(private_home, content):
    (private_home / "settings.json").write_bytes(content)
    assert load_preferences() == Preferences()
    save_preferences(Preferences())
    assert (private_home / "settings.unreadable.json").read_bytes() == content


def test_partly_damaged_settings_keep_the_rest(private_home):
    content = {
        "format": "randscope-settings",
        "version": 1,
        "theme": "dark",
        "recent": 5,
        "scene": {"view": "?"},
    }
    (private_home / "settings.json").write_text(json.dumps(content))
    assert load_preferences() == Preferences("dark")


def test_a_stored_zoom_opens_as_it_was():
    estimate = figure_of(load_scene(str(STORED / "scene-1-zoomed.json"))).panels[1]
    assert (estimate.x.range, estimate.y.range) == ((100, 900), (3, 3.25))
