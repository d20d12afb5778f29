"""The commands and their flags."""

import argparse
import os
from collections.abc import Callable
from typing import NoReturn

from randscope.cli import (
    fitting,
    identifying,
    listing,
    measuring,
    pictures,
    reading,
    sampling,
    testing,
)
from randscope.cli.applications_menu import menu
from randscope.core.errors import InputError
from randscope.core.messages import flag_for
from randscope.core.text import quoted, suggestion
from randscope.core.version import __version__
from randscope.data.parameters import READ_OPTIONS
from randscope.data.writers import SAMPLE_FORMATS
from randscope.views import VIEWS

_COMMANDS: dict[str, tuple[Callable[[argparse.Namespace], int | None], str]] = {
    "list": (listing.list_items, "the generators, samplers, views or lessons"),
    "read": (reading.read, "say what your numbers are taken to be"),
    "sample": (sampling.sample, "write samples, one a line"),
    "pi": (measuring.pi, "estimate π from a sphere in a cube"),
    "fit": (fitting.fit, "hold samples against their analytic target"),
    "analyze": (measuring.analyze, "the period and spectral test of an LCG"),
    "planes": (measuring.planes, "search the numbers for hyperplanes"),
    "test": (testing.test, "say what is wrong with the numbers, if anything"),
    "identify": (identifying.identify_command, "name the generator, and predict its next values"),
    "queue": (measuring.queue, "the common-random-numbers experiment"),
    "render": (pictures.render, "draw a view as PNG, SVG, PDF or GIF, with no display"),
    "menu": (menu, "add Randscope to the applications menu, or remove it"),
}
_SPEC_HELP = "A SPEC is name or name:key=value,key=value; `randscope list samplers` shows the keys."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def parse(argv: list[str]) -> argparse.Namespace:
    name = argv[0].lower() if argv and argv[0].lower() in _COMMANDS else ""
    command, summary = _COMMANDS.get(name, (pictures.window, "Opens the window."))
    overview = "\n".join(f"  {key:9} {about}" for key, (_, about) in _COMMANDS.items())
    parser = _Parser(
        prog=f"randscope {name}".strip(),
        description=summary if name else f"{summary} Or give a command first:\n\n{overview}",
        epilog=_SPEC_HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command=command)
    if name == "menu":
        parser.add_argument("action", type=str.lower, choices=("add", "remove"))
        return parser.parse_args(argv[1:])
    if name == "list":
        parser.add_argument(
            "what", type=str.lower, choices=("generators", "samplers", "views", "lessons")
        )
    else:
        _add_source(parser)
    _add_own_flags(parser, name)
    arguments = parser.parse_args(_joined_negatives(argv[1:] if name else argv))
    file = getattr(arguments, "file", None)
    if not name and file and file.isalpha() and not os.path.exists(file):
        raise InputError(
            f"there is no command or file {quoted(file)}; {suggestion(file.lower(), _COMMANDS)}"
        )
    return arguments


def _joined_negatives(argv: list[str]) -> list[str]:
    """argparse would take the value in `--seed -2^31` for a flag."""
    words: list[str] = []
    for word in argv:
        negative = word[:1] == "-" and word[1:2].isdigit()
        if negative and words and words[-1].startswith("--") and "=" not in words[-1]:
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _add_source(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("source and sampler").add_argument
    add("-g", "--generator", metavar="SPEC", help="default mt19937")
    add("--seed", metavar="N", help="default: the generator's own")
    add("--state", metavar="FILE", help="start from a saved state: a file, or its text")
    add("-i", "--input", metavar="PATH", help="numbers from a file; - is standard input")
    add("--python", metavar="FILE.py:NAME", help="numbers from your function")
    add("-s", "--sampler", metavar="SPEC", help="default uniform")
    add("-n", "--count", metavar="N", help="how many samples")
    add = parser.add_argument_group("reading a file or a function").add_argument
    for option in READ_OPTIONS:
        choices = ", ".join(getattr(option, "options", ()))
        add(
            flag_for(option.name),
            dest=f"read_{option.name}",
            metavar="X",
            help=option.help + (f": {choices}" if choices else ""),
        )
    add("--reading", metavar="KEY=VALUE,…", help="several of those at once")


def _add_own_flags(parser: argparse.ArgumentParser, name: str) -> None:
    add = parser.add_argument
    if name:
        add("--json", action="store_true", help="print one JSON object")
    else:
        add("--version", action="version", version=f"randscope {__version__}")
    if name == "sample":
        add("--raw", action="store_true", help="the generator's integers")
        add("-o", "--output", metavar="FILE")
        add(
            "--format",
            type=str.lower,
            choices=SAMPLE_FORMATS,
            help="default: by the file's ending",
        )
    if name in ("pi", "planes"):
        add("--dim", default="3", help="dimensions; default 3")
    if name == "fit":
        add("-o", "--output", metavar="FILE.csv", help="also write the counts")
    if name == "test":
        add(
            "-o",
            "--output",
            metavar="FILE",
            help="also write a .html report, or a .csv of the table",
        )
        add("--strict", action="store_true", help="exit with status 1 unless the verdict is pass")
    if name == "identify":
        add("--next", metavar="N", help="how many values to predict; default 5")
        add("--raw", action="store_true", help="show it the generator's integers")
    if name == "queue":
        for param in VIEWS["queue"].params:
            add(f"--{param.name}", metavar="X", help=param.help)
    if name in ("", "render"):
        _add_scene(parser)
    if name == "render":
        add("-o", "--output", metavar="OUT", required=True, help="ends in .png, .svg, .pdf or .gif")
        add("--size", default="1600x900", metavar="WxH")
        add("--animate", choices=("orbit", "run"), help="what a GIF shows; default: orbit in 3-D")
        add("--allow-python", action="store_true", help="let a scene file run its Python function")


def _add_scene(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="a scene, a lesson or data")
    add("--view", metavar="V", help="a view's name, or a SPEC with its settings")
    add("--set", action="append", default=[], metavar="VIEW:KEY=VALUE,…", help="a view's settings")
    add("--lesson", metavar="ID")
    add("--step", metavar="N", help="of the lesson")
    add("--find-pattern", action="store_true", help="turn the picture to the first finding")
    add("--theme", choices=("light", "dark"))
    add = parser.add_argument_group(
        "a second source or sampler; what is left out is as the first"
    ).add_argument
    for key in ("generator", "seed", "state", "input", "python", "sampler", "reading"):
        add(f"--compare-{key}", metavar="X")
