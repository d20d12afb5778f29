"""The manual keeps up with the program."""

import re

import pytest

from analysis.faults import FAULTY
from manual_pictures import FINDING_SOURCES, IMAGES, VIEW_SCENES
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.views import VIEWS

README = IMAGES.parents[2] / "README.md"
PAGES = [README, *sorted(IMAGES.parent.glob("*.md"))]


def links(page):
    return re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    assert [link for link in links(page) if not (page.parent / link).exists()] == []


def test_every_view_and_finding_has_a_picture_that_is_shown():
    assert set(VIEW_SCENES) == {view.id for view in VIEWS}
    assert set(FINDING_SOURCES) >= {kind for _, _, kind, _ in FAULTY.values()}
    drawn = {f"view-{v}.png" for v in VIEW_SCENES} | {f"finding-{k}.png" for k in FINDING_SOURCES}
    shown = {link.rpartition("/")[2] for page in PAGES for link in links(page) if "images/" in link}
    assert shown == {path.name for path in IMAGES.iterdir()} == drawn | {"planes.gif"}
    assert (IMAGES / "planes.gif").stat().st_size < 2_000_000


def test_the_readme_lists_every_page_and_counts_the_catalogues():
    assert {f"resources/docs/{page.name}" for page in PAGES[1:]} <= set(links(README))
    text = README.read_text(encoding="utf-8")
    assert f"{len(list(GENERATORS))} generators" in text
    assert f"{len(list(SAMPLERS))} samplers" in text
