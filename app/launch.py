#!/usr/bin/env python3
"""Sets up Randscope's environment, then runs it. Needs nothing but Python 3.11 or newer.

    python3 app/launch.py [ARGS]        the window, or any randscope command
    python3 app/launch.py test [ARGS]   the tests; ARGS go to pytest
    python3 app/launch.py lowest [ARGS] the tests, at the lowest versions that are declared
    python3 app/launch.py check         ruff, mypy for each system, and the import contracts
    python3 app/launch.py bench [ARGS]  the benchmarks
    python3 app/launch.py pictures      draws the manual's pictures again
    python3 app/launch.py -- ARGS       always a randscope command, as in: -- test

“test” followed by one of Randscope's options (-g, -i, --json, …) is the report, and not pytest.
"""

# Python 3.6 has to be able to parse this file, to get as far as the message below: no := here.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        "Randscope needs Python 3.11 or newer, and this is Python "
        + sys.version.split()[0]
        + ". Install a newer one and run this file with it."
    )

import hashlib
import importlib.util
import json
import os
import platform
import re
import shutil
import signal
import subprocess
import time
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

APP = Path(__file__).resolve().parent
ROOT = APP.parent
WINDOWS = os.name == "nt"

EXTRAS = {"test": "dev", "lowest": "dev", "check": "dev", "pictures": "dev", "bench": "bench"}
STANDARD_ONLY = ("--no-site-packages", "--ignore-missing-imports")
CHECKS = (
    ["ruff", "check"],
    ["ruff", "format", "--check"],
    ["mypy"],
    # Only the standard library differs between systems, and the others take most of mypy's time.
    *(
        ["mypy", f"--platform={system}", f"--cache-dir=.mypy_cache/{system}", *STANDARD_ONLY]
        for system in ("linux", "win32", "darwin")
        if system != sys.platform
    ),
    ["lint-imports"],
)
COMMANDS_WITHOUT_QT = {
    "list",
    "read",
    "sample",
    "pi",
    "fit",
    "analyze",
    "planes",
    "test",
    "identify",
    "queue",
}
BATTERY_OPTION = re.compile(
    r"-[gin].*|--(generator|seed|input|input-format|python|sampler|count|json|column|state|reading"
    r"|strict|output|values|range|missing)(=.*)?"
)
SAMPLER = re.compile(r"[A-Za-z][A-Za-z0-9-]*(:.*=.*)?")


class SetupError(Exception):
    """The set-up cannot go on; the message says what the user can do."""


def say(message: str) -> None:
    print(f"randscope: {message}", file=sys.stderr, flush=True)


def choose_task(arguments: Sequence[str]) -> tuple[str, list[str]]:
    """“run” or one of the launcher's own tasks, with the arguments that are left for it."""
    first, rest = (arguments[0] if arguments else ""), list(arguments[1:])
    if first == "--":
        return "run", rest
    if first in EXTRAS and not (first == "test" and is_for_battery(rest)):
        return first, rest
    return "run", list(arguments)


def is_for_battery(arguments: Sequence[str]) -> bool:
    # Both have -s. Randscope's is followed by a sampler, and pytest's by a path or an option.
    # Both have -o, and pytest's is followed by name=value.
    return any(map(BATTERY_OPTION.fullmatch, arguments)) or any(
        (option == "-s" and SAMPLER.fullmatch(following) and following != "tests")
        or (option == "-o" and "=" not in following)
        for option, following in pairwise(arguments)
    )


def qt_use(task: str, arguments: Sequence[str]) -> str | None:
    """What Qt will be wanted for: window, offscreen, tests, or nothing."""
    if task != "run":
        return {
            "test": "tests",
            "lowest": "tests",
            "bench": "offscreen",
            "pictures": "offscreen",
        }.get(task)
    command = arguments[0] if arguments else ""
    if command == "test" and any(word.lower().endswith((".html", ".htm")) for word in arguments):
        return "offscreen"
    if command in COMMANDS_WITHOUT_QT or {"-h", "--help", "--version"} & set(arguments):
        return None
    return "offscreen" if command in ("render", "menu") else "window"


# System packages


def load_system() -> Any:
    spec = importlib.util.spec_from_file_location("system", APP / "randscope/core/system.py")
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def provide_system_packages(system: Any, use: str) -> None:
    """Install what Qt lacks, or show how. Whatever stays missing is reported again when needed."""
    if use == "tests":
        needs = system.missing_for_tests()
    else:
        needs = system.missing_libraries(use == "window")
    needs += system.missing_font()
    if not needs:
        return
    command = system.install_command(needs)
    if command is None:
        say("please install these system packages: " + ", ".join(need.name for need in needs))
    else:
        install_as_root(system, command)


def install_as_root(system: Any, command: list[str]) -> bool:
    prefix = []
    if system.is_root():
        say(f"installing system packages: {system.spelled(command)}")
    else:
        say(f"some system packages are missing. This installs them:\n    {system.spelled(command)}")
        if not (shutil.which("sudo") and agrees("Run it now?")):
            return False
        prefix = ["sudo"]
    if command[0] == "apt-get":
        prefix += ["env", "DEBIAN_FRONTEND=noninteractive"]
        # A new machine has no package lists yet.
        run_aside([*prefix, "apt-get", "update", "-qq"])
    if run_aside([*prefix, *command]) != 0:
        say("the system packages could not be installed")
        return False
    return True


def agrees(question: str) -> bool:
    """Asks only at a terminal: piped standard input is the user's numbers."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    print(f"{question} [Y/n] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    return bool(answer) and answer.strip().lower() in ("", "y", "yes")


def run_aside(command: Sequence[str | Path]) -> int:
    """Run a step of the set-up, leaving standard input and output to the program itself."""
    # PYTHONPATH would let pip count packages as installed that the environment lacks.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=2, env=variables)


# The Python environment


def environment_folder() -> Path:
    """.venv in the checkout, or a folder in the user's cache where that cannot be written."""
    local = ROOT / ".venv"
    if is_writable(local if local.is_dir() else ROOT):
        return local
    if WINDOWS:
        cache = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local")
    elif sys.platform == "darwin":
        cache = Path.home() / "Library/Caches"
    else:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "randscope" / ("venv-" + hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:12])


def is_writable(folder: Path) -> bool:
    """Found by trying, since os.access does not know Windows's permissions."""
    probe = folder / f".probe-{os.getpid()}"
    try:
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def program(folder: Path, name: str) -> Path:
    return folder / "Scripts" / f"{name}.exe" if WINDOWS else folder / "bin" / name


def requirements(extra: str | None) -> list[str]:
    with (ROOT / "pyproject.toml").open("rb") as file:
        project = tomllib.load(file)["project"]
    return project["dependencies"] + (project["optional-dependencies"][extra] if extra else [])


def at_lowest(requirement: str) -> str:
    """numpy>=2.0 becomes numpy==2.0."""
    return requirement.replace(">=", "==")


class Environment:
    """A virtual environment, with a record of where it was made and what has been installed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.python = program(folder, "python")
        self._record = folder / "randscope.json"
        self._place = [str(folder), sys.platform, platform.machine()]

    def provide(self, wanted: Sequence[str]) -> None:
        if self._has(wanted):
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        with exclusively(self.folder / "randscope.lock"):
            if self._has(wanted):  # another launcher was at work
                return
            installed = [] if self._was_made_by_hand() else self._installed()
            sound = installed is not None and self._works()
            installed = installed if installed and sound else []
            # Until pip has finished the record is blank, so an interrupted install starts afresh.
            self._record.write_text("")
            if not sound:
                self._create()
            say("installing Python packages; this takes a minute or two the first time")
            pip = ["-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"]
            status = run_aside([self.python, *pip, *wanted])
            names = set(map(package_name, wanted))
            kept = [line for line in installed if line in wanted or package_name(line) not in names]
            now = sorted({*kept, *wanted}) if status == 0 else kept
            if status in (0, 1):
                self._record.write_text(json.dumps({"place": self._place, "installed": now}))
            if status != 0:
                raise SetupError(
                    "pip could not install the packages (see above). "
                    "Check the network connection and the free disk space, then run this again."
                )

    def _has(self, wanted: Sequence[str]) -> bool:
        installed = self._installed()
        return installed is not None and set(wanted) <= set(installed)

    def _installed(self) -> list[str] | None:
        """None for an environment that is half-made, was moved, or has lost its Python."""
        try:
            record = json.loads(self._record.read_text())
            packages = record["place"] == self._place and self._packages_folder_exists()
            return list(record["installed"]) if packages and self.python.exists() else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def _was_made_by_hand(self) -> bool:
        """An environment that a developer made in this very place is added to, not replaced."""
        try:
            script = self.python.with_name("activate").read_text(errors="replace")
        except OSError:
            return False
        here = re.search(rf"""[="' ]{re.escape(str(self.folder))}(["')]|$)""", script, re.M)
        return bool(here) and not self._record.exists()

    def _packages_folder_exists(self) -> bool:
        """An upgrade of the system's Python leaves the packages under the old version's name."""
        version = re.fullmatch(r"python3\.\d+t?", self.python.resolve().name)
        return not version or (self.folder / "lib" / version[0]).is_dir()

    def _works(self) -> bool:
        try:
            probe = [str(self.python), "-I", "-c", "import pip, tomllib"]
            return not subprocess.run(probe, input=b"", capture_output=True).returncode
        except OSError:
            return False

    def _create(self) -> None:
        if (sys.platform, platform.machine()) == ("darwin", "x86_64") and sys.version_info[1] > 13:
            raise SetupError("on an Intel Mac, Numba needs Python 3.11, 3.12 or 3.13; use one")
        say(f"making a Python environment in {self.folder}")
        if importlib.util.find_spec("ensurepip") is None:
            # Debian and Ubuntu ship this part of the standard library apart.
            package = f"python3.{sys.version_info.minor}-venv"
            command = ["apt-get", "install", "-y", package]
            if not (shutil.which("apt-get") and install_as_root(load_system(), command)):
                raise SetupError(f"this Python cannot make environments until {package} is there")
        # The interpreter behind an activated environment survives that environment's removal.
        base = os.path.realpath(getattr(sys, "_base_executable", sys.executable))
        for name in ("bin", "include", "lib", "lib64", "Scripts", "Include", "Lib"):
            shutil.rmtree(self.folder / name, ignore_errors=True)
        if run_aside([base, "-m", "venv", self.folder]) != 0:
            raise SetupError(f"the environment could not be made in {self.folder} (see above)")


def package_name(requirement: str) -> str:
    return re.split(r"[^\w.-]", requirement)[0].lower()


@contextmanager
def exclusively(path: Path) -> Iterator[None]:
    """Makes launchers take turns, as the two ends of a pipeline start together."""
    with path.open("ab") as file:
        if not try_lock(file.fileno()):
            say("waiting for another launcher to finish setting up")
            while not try_lock(file.fileno()):
                time.sleep(0.2)
        yield


def try_lock(descriptor: int) -> bool:
    """False while another process holds the lock. It ends when the file is closed."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:  # some network drives have no locks
        pass
    return True


# Running


def check(folder: Path) -> int:
    """The checks run side by side, and report in turn."""
    from concurrent.futures import ThreadPoolExecutor

    def run(words: list[str]) -> subprocess.CompletedProcess[bytes]:
        command = [str(program(folder, words[0])), *words[1:]]
        return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    failed = []
    with ThreadPoolExecutor(len(CHECKS)) as pool:
        for words, done in zip(CHECKS, pool.map(run, CHECKS), strict=True):
            title = " ".join(words[:2])
            say(title)
            sys.stdout.buffer.write(done.stdout)
            sys.stdout.flush()
            failed += [title] if done.returncode else []
    say("failed: " + "; ".join(failed) if failed else "all checks passed")
    return 1 if failed else 0


def become(command: Sequence[str]) -> NoReturn:
    """Hand over to `command`, so that signals, pipes and the exit status are its own."""
    if not WINDOWS:
        os.execv(command[0], list(command))
    # Windows has no exec. Its console sends Ctrl-C to the child as well.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def launch(given: Sequence[str]) -> int:
    task, arguments = choose_task(given)
    use = qt_use(task, arguments)
    if use:
        system = load_system()
        # With no display the program will only say so, and point to render.
        if use == "window" and system.display_problem():
            use = "offscreen"
        provide_system_packages(system, use)
    folder, wanted = environment_folder(), requirements(EXTRAS.get(task))
    if task == "lowest":  # only what users install is held down, not the tools
        declared = requirements(None)
        folder = folder.with_name(folder.name + "-lowest")
        wanted = [at_lowest(line) if line in declared else line for line in wanted]
    environment = Environment(folder)
    environment.provide(wanted)
    search_path = [str(APP), os.environ.get("PYTHONPATH", "")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, search_path))
    if task == "check":
        return check(environment.folder)
    python = str(environment.python)
    if task == "pictures":
        become([python, str(ROOT / "tests/manual_pictures.py")])
    if task == "bench":
        become([python, str(ROOT / "tests/benchmarks/run.py"), *arguments])
    if task in ("test", "lowest"):
        if not Path.cwd().is_relative_to(ROOT) or not arguments:
            os.chdir(ROOT)
        if not is_writable(ROOT):
            arguments = ["-p", "no:cacheprovider", *arguments]
        become([python, "-m", "pytest", *arguments])
    # -P: a random.py among the user's own files must not replace Python's.
    become([python, "-P", "-m", "randscope", *arguments])


def main() -> int:
    with suppress(KeyboardInterrupt):
        try:
            return launch(sys.argv[1:])
        except (SetupError, OSError, tomllib.TOMLDecodeError) as error:
            say(str(error))
            return 1
    return 130


if __name__ == "__main__":
    sys.exit(main())
