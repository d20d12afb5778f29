"""The `list` command."""

from argparse import Namespace

from randscope.cli.output import report
from randscope.core.params import Choice
from randscope.core.registry import Entry
from randscope.core.types import Json
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.scenes.lessons import find_lesson, lesson_ids
from randscope.views import VIEWS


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
