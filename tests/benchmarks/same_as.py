"""Runs the side panel's “Same as” calls in C, C++, Java and Node, where those are installed."""

import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))

import randscope
from randscope.generators import GENERATORS
from randscope.streams.same_as import same_as
from randscope.streams.subject import Subject

COUNT = 2000
SOURCES = [
    *(entry.id for entry in GENERATORS if entry.seed),
    "javascript:bits=52",
    "lcg:a=6364136223846793005,c=1442695040888963407,m=2^64",
    "lcg:a=100,c=37,m=31",
]
SAMPLERS = [
    "uniform",
    "uniform:low=-2,high=5",
    "normal-polar:mean=1,sd=2",
    *(f"normal-native:mean=1,sd=2,call={c}" for c in ("default", "cpp", "gsl", "gsl-ziggurat")),
    "integers-native:n=16,first=-3",
    "integers-native:n=1500000000,first=1e9",
    "shuffle:n=7,method=native",
]
_HEADERS = ("cstdint", "cstdio", "cstdlib", "random", "gsl/gsl_randist.h")


def cases():
    for source in SOURCES:
        seeds = GENERATORS.parse(source)[0].seed
        for sampler in SAMPLERS:
            for seed in {0, 1, seeds.default, seeds.low, seeds.high}:
                with suppress(randscope.InputError):
                    stream = randscope.stream(source, seed, sampler)
                    subject = Subject(source, seed, sampler)
                    yield subject, same_as(subject), stream


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def in_cpp(codes, folder):
    blocks = [
        f'{{ {setup}\nfor (int n = 0; n < {COUNT}; n++) printf("%.17g ", {last}); puts(""); }}'
        for setup, _, last in (code.rpartition("\n") for code in codes)
    ]
    includes = "".join(f"#include <{name}>\n" for name in _HEADERS)
    (folder / "a.cpp").write_text(includes + "int main() {\n" + "\n".join(blocks) + "}")
    output("g++", "-w", folder / "a.cpp", "-o", folder / "a", "-lgsl", "-lgslcblas")
    return output(folder / "a").splitlines()


def in_java(codes, folder):
    blocks = []
    for imports, setup, last in (code.split("\n", 2) for code in codes):  # noqa: B007
        steps, value = (last, "a") if last.endswith(";") else ("", last)
        body = f'{steps} s.append({value}).append(" ");'
        blocks.append(
            f"{{ {setup} var s = new StringBuilder(); for (int n = 0; n < {COUNT}; n++) "
            f"{{ {body} }} System.out.println(s); }}"
        )
    main = f"public static void main(String[] args) {{ {' '.join(blocks)} }}"
    (folder / "A.java").write_text(f"{imports} class A {{ {main} }}")
    return output("java", folder / "A.java").translate(str.maketrans("[],", "   ")).splitlines()


def in_node(codes, folder):
    return [
        output(
            *comment.split()[1:], "-p", f"Array.from({{length: {COUNT}}}, () => {last}).join(' ')"
        )
        for comment, last in map(str.splitlines, codes)
    ]


def main():
    node = output("node", "--version")[1:3] if shutil.which("node") else ""
    runners = [
        (
            "g++",
            in_cpp,
            {"C++", "C++ with libstdc++", "C with GSL", "C with glibc", "C with POSIX"},
        ),
        ("java", in_java, {"Java"}),
        ("node", in_node, {f"Node {node}"}),
    ]
    everything, wrong = list(cases()), 0
    for program, run, systems in runners:
        chosen = [case for case in everything if case[1].system in systems]
        if not (chosen and shutil.which(program)):
            print(f"{program}: not run")
            continue
        with tempfile.TemporaryDirectory() as folder:
            lines = run([said.code for _, said, _ in chosen], Path(folder))
        for (subject, said, stream), line in zip(chosen, lines, strict=True):
            if not np.allclose(stream.take(COUNT).ravel(), np.array(line.split(), float), 0, 1e-14):
                wrong += 1
                print(f"differs: {subject.generator}, seed {subject.seed}\n{said.code}")
        print(f"{program}: {len(chosen)} calls of {COUNT} samples")
    return wrong


if __name__ == "__main__":
    sys.exit(main())
