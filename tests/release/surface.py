"""Observes all that a release promises, using only the command line and the public Python.

To pin a release, run this file against a checkout of it:

    PYTHONPATH=CHECKOUT/app python tests/release/surface.py tests/fixtures/release/COMMIT
"""

import contextlib
import hashlib
import inspect
import io
import json
import re
import shlex
import sys
import tempfile
from pathlib import Path

import numpy as np

import randscope
from randscope.cli.main import main

INPUTS = Path(__file__).parents[1] / "fixtures" / "inputs"
COMMANDS = ("", "list", "sample", "pi", "fit", "analyze", "planes", "test", "queue", "render")
JSON_COMMANDS = (
    "list generators",
    "list lessons",
    "sample -n 3",
    "sample -n 3 -o {folder}/x.txt",
    "pi -n 100",
    "fit -n 1000",
    "fit -n 1000 -s ball",
    "analyze -g randu",
    "planes -g randu -n 2000",
    "planes -g glibc -n 2000",
    "test -g randu -n 2000",
    "queue -n 2000",
    "render -n 100 --size 200x200 -o {folder}/x.png",
)
# Text that was read rightly, with the options that it was read with.
TEXTS = {
    "dice": ("\n".join("3162542615" * 30), ""),
    "dice in a range": ("\n".join("3162542615" * 30), "--range 1..8"),
    "dice as samples": ("\n".join("3162542615" * 30), "--values samples"),
    "dice to a sampler": ("\n".join("3162542615" * 30), "--values integers -s exponential"),
    "counts": ("\n".join("3425443652347154" * 20), "--values samples -s poisson"),
    "bits": (" ".join(f"{7**90:b}"), ""),
    "signed": ("\n".join(str(pow(171, n, 65537) - 32769) for n in range(1, 300)), ""),
    "padded": ("\n".join(f"{pow(171, n, 10007) % 10000:04}" for n in range(1, 300)), ""),
    "words": ("\n".join(hex(pow(7, 99 * n, 2**64 - 59)) for n in range(1, 300)), "--raw"),
    "measurements": ("\n".join(str(pow(171, n, 30269) / 100 - 99) for n in range(1, 300)), ""),
    "column": ("a;b\n0,5;7\n0,25;3\n0,75;9\n", "--column a"),
    "by columns": ("0.1 0.2\n0.4 0.3\n0.6 0.9\n", "--order columns"),
    "omitted": ("0.5\nNA\n0.25\nnan\n0.125\n", "--missing omit"),
    "x, y, z": ("x,y,z\n0.1,0.7,0.3\n0.9,0.2,0.4\n0.6,0.5,0.8\n", ""),
    "x, y, z to a sampler": ("x,y,z\n0.1,0.7,0.3\n0.9,0.2,0.4\n0.6,0.5,0.8\n", "-s sphere"),
}


def output(line, *more):
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
        assert main([*shlex.split(line), *map(str, more)]) == 0, line
    out.seek(0)
    return out.read()


def listed(what):
    return json.loads(output(f"list {what} --json"))["items"]


def digest(values):
    return hashlib.sha256(np.asarray(values, "<f8").tobytes()).hexdigest()[:16]


def key_paths(content, above=""):
    if isinstance(content, list):
        return {path for item in content for path in key_paths(item, above + "[]")}
    if not isinstance(content, dict):
        return set()
    paths = {f"{above}.{key}" for key in content}
    return paths.union(*(key_paths(value, f"{above}.{key}") for key, value in content.items()))


def names():
    """One line for each flag, id, parameter, default, option, JSON key and Python argument."""
    found = set()
    for command in COMMANDS:
        usage = output(f"{command} --help").partition("\n\n")[0]
        found |= {
            f"flag {command} {flag}" for flag in re.findall(r"(?<=[\[ ])--?[a-z][\w-]*", usage)
        }
        listing = re.findall(r"^  -.*?(--[a-z][\w-]*)", output(f"{command} --help"), re.M)
        found |= {f"flag {command} {flag}" for flag in listing}
    for what in ("generators", "samplers", "views", "lessons"):
        for item in listed(what):
            found.add(f"{what} {item['id']}")
            for p in item.get("parameters", ()):
                found.add(f"{what} {item['id']}:{p['name']} default {p['default']}")
                found |= {f"{what} {item['id']}:{p['name']}={o}" for o in p.get("options", ())}
    with tempfile.TemporaryDirectory() as folder:
        for line in JSON_COMMANDS:
            content = json.loads(output(line.format(folder=Path(folder).as_posix()), "--json"))
            found |= {f"key {line}: {path}" for path in key_paths(content)}
            found |= {f"test {test['id']} {test['name']}" for test in content.get("tests", ())}
    for place, p in enumerate(inspect.signature(randscope.stream).parameters.values()):
        position = "keyword" if p.kind == p.KEYWORD_ONLY else place
        found.add(f"python stream {position} {p.name}={p.default!r}")
    return found


def generator_stream(name, seed):
    return digest(randscope.stream(name, seed).take(5000))


def sampler_stream(spec):
    """Its first samples, and some from far on. They may differ in the last bit elsewhere."""
    samples = randscope.stream("mt19937", 7, spec).take(3001)
    return [*samples[:3].ravel().tolist(), *samples[-2:].ravel().tolist()]


def file_stream(name):
    return digest(randscope.stream(input=str(INPUTS / name)).take(10**4))


def text_stream(name, folder):
    text, flags = TEXTS[name]
    Path(folder, "data.txt").write_text(text)
    samples = json.loads(output(f"sample {flags} --json -i", Path(folder, "data.txt")))["samples"]
    return [len(samples), *np.ravel(samples[:5] + samples[-1:]).tolist()]


def record(folder):
    generators = [item["id"] for item in listed("generators") if item["id"] != "os"]
    samplers = [item["id"] for item in listed("samplers")]
    samplers += [
        f"{item['id']}:{p['name']}={option}"
        for item in listed("samplers")
        for p in item["parameters"]
        for option in p.get("options", ())
        if option != p["default"]
    ]
    states = []
    for name in generators:
        stream = randscope.stream(name, sampler="normal-box-muller")
        stream.take(701)
        states.append({"saved": stream.state(), "next": stream.take(3).tolist()})
    with tempfile.TemporaryDirectory() as scratch:
        streams = {
            "generators": {
                name: [generator_stream(name, seed) for seed in (None, 11)] for name in generators
            },
            "samplers": {spec: sampler_stream(spec) for spec in samplers},
            "files": {path.name: file_stream(path.name) for path in sorted(INPUTS.iterdir())},
            "texts": {name: text_stream(name, scratch) for name in TEXTS},
        }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "names.txt").write_text("\n".join(sorted(names())) + "\n", encoding="utf-8")
    (folder / "streams.json").write_text(json.dumps(streams, indent=0) + "\n")
    (folder / "states.jsonl").write_text("".join(json.dumps(state) + "\n" for state in states))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
