"""Runs the side panel's “Same as” calls in their own languages, where those are installed.

Name some of the programs to run only those. C++ needs the headers of GSL and pcg-cpp.
"""

import random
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
    "pcg32:stream=2^64-1",
    "lcg:a=6364136223846793005,c=1442695040888963407,m=2^64",
    "lcg:a=100,c=37,m=31",
]
SAMPLERS = [
    "uniform",
    "uniform:low=-2,high=5",
    "normal-polar:mean=1,sd=2",
    *(f"normal-native:mean=1,sd=2,call={c}" for c in ("default", "cpp", "gsl", "gsl-ziggurat")),
    *(
        f"integers-native:n={n},first={first},call={call}"
        for n, first in ((2, 0), (6, 1), (16, -3), (32768, 0), (32769, 0), (1_500_000_000, 10**9))
        for call in ("default", "rounding")
    ),
    *(f"shuffle:n={n},method=native,call={c}" for n in (2, 7) for c in ("default", "rounding")),
]
_HEADERS = ("cstdint", "cstdio", "cstdlib", "random", "gsl/gsl_randist.h", "pcg_random.hpp")
_IN_CPP = {
    "C++",
    "C++ with libstdc++",
    "C++ with pcg-cpp",
    "C with GSL",
    "C with glibc",
    "C with POSIX",
}


def cases():
    for source in SOURCES:
        seeds = GENERATORS.parse(source)[0].seed
        edges = {-1, 0, 1, 2**31 - 1, 2**31, 2**32, seeds.default, seeds.low, seeds.high}
        others = {random.Random(k).randint(seeds.low, seeds.high) for k in range(3)}
        for sampler in SAMPLERS:
            for seed in edges | others:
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


def in_r(codes, folder):
    blocks = [
        f'RNGkind("default", "default", "default"); {setup}\n'
        f"x <- replicate({COUNT} / if (grepl(':', '{last}')) 1 else 10, {last})\n"
        'cat(sprintf("%.17g", as.double(x)), "\\n")'
        for setup, last in map(str.splitlines, codes)
    ]
    (folder / "a.R").write_text("\n".join(blocks))
    return output("Rscript", folder / "a.R").splitlines()


def in_php(codes, folder):
    blocks = [
        f'{setup} for ($n = 0; $n < {COUNT}; $n++) printf("%.17g ", {last}); echo "\\n";'
        for setup, last in map(str.splitlines, codes)
    ]
    (folder / "a.php").write_text("<?php\n" + "\n".join(blocks))
    return output("php", folder / "a.php").splitlines()


def in_lua(codes, folder):
    blocks = [
        f'{setup} for n = 1, {COUNT} do io.write(string.format("%.17g ", {last})) end print()'
        for setup, last in map(str.splitlines, codes)
    ]
    (folder / "a.lua").write_text("\n".join(blocks))
    return output("lua5.4", folder / "a.lua").splitlines()


def in_go(codes, folder):
    blocks = [
        f'{{ {setup}; for n := 0; n < {COUNT}; n++ {{ fmt.Print({last}, " ") }}; fmt.Println() }}'
        for setup, last in map(str.splitlines, codes)
    ]
    start = 'package main\nimport ("fmt"; "math/rand")\nfunc main() {\n'
    (folder / "a.go").write_text(start + "\n".join(blocks) + "\n}")
    return output("go", "run", folder / "a.go").splitlines()


def in_c_sharp(codes, folder):
    blocks = [
        f'{{ {setup} for (int n = 0; n < {COUNT}; n++) Console.Write(({last}) + " "); '
        "Console.WriteLine(); }"
        for setup, last in map(str.splitlines, codes)
    ]
    output("dotnet", "new", "console", "--no-restore", "--name", "a", "--output", folder)
    (folder / "Program.cs").write_text("\n".join(blocks))
    output(
        "dotnet", "build", folder, "--source", folder, "-p:UseAppHost=false", "-o", folder / "bin"
    )
    return output("dotnet", folder / "bin" / "a.dll").splitlines()


def main():
    node = output("node", "--version")[1:3] if shutil.which("node") else ""
    runners = [
        ("g++", in_cpp, _IN_CPP),
        ("java", in_java, {"Java"}),
        ("node", in_node, {f"Node {node}"}),
        ("Rscript", in_r, {"R"}),
        ("php", in_php, {"PHP 8"}),
        ("lua5.4", in_lua, {"Lua 5.4"}),
        ("go", in_go, {"Go's math/rand"}),
        ("dotnet", in_c_sharp, {"C#"}),
    ]
    everything, wrong = list(cases()), 0
    for program, run, systems in runners:
        chosen = [case for case in everything if case[1].system in systems]
        if not (chosen and shutil.which(program) and program in (sys.argv[1:] or [program])):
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
