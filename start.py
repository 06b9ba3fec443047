"""Set up the fluid-flow course in .venv and open it. Only Python 3.11 or later is needed.

    python start.py          open your own copy of the lessons and homework, in my-course/
    python start.py edit     open this folder itself, to write, present or mark the course
    python start.py test     run lint, types and the tests; further arguments go to pytest

The first two take --no-browser and --port NUMBER.
"""

# Python 2.7 must be able to read this file as far as the version check: no f-strings, no annotations.

from __future__ import print_function

import contextlib
import hashlib
import io
import json
import os
import shutil
import signal
import subprocess
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator  # noqa: F401

OLDEST = (3, 11)
ROOT = os.path.dirname(os.path.realpath(__file__))
VENV = os.path.join(ROOT, ".venv")
SCRIPTS = os.path.join(VENV, "Scripts" if os.name == "nt" else "bin")
PYTHON = os.path.join(SCRIPTS, "python.exe" if os.name == "nt" else "python")
STATE = os.path.join(VENV, "course-install.json")
UNFINISHED = {"version": 1, "finished": False}


def read_state():
    # type: () -> dict
    """What was last installed. Empty if this script has never touched .venv."""
    try:
        with io.open(STATE, encoding="utf-8") as file:
            return dict(json.load(file))
    except FileNotFoundError:
        return {}
    except (OSError, TypeError, ValueError):
        return UNFINISHED


def write_state(state):
    # type: (dict) -> None
    with io.open(STATE, "w", encoding="utf-8") as file:
        json.dump(state, file)


def fingerprint():
    # type: () -> str
    digest = hashlib.sha256()
    for name in ("pyproject.toml", "constraints.txt"):
        path = os.path.join(ROOT, name)
        if not os.path.isfile(path):
            sys.exit("start.py needs the whole course beside it, and %s is missing. Unzip it all." % path)
        with open(path, "rb") as file:
            digest.update(file.read())
    return digest.hexdigest()


def venv_works():
    # type: () -> bool
    """False when .venv is absent, has no pip, or was made by a Python that is too old or gone."""
    check = "import sys, pip; sys.exit(sys.version_info < %r or sys.prefix == sys.base_prefix)" % (OLDEST,)
    try:
        return subprocess.call([PYTHON, "-c", check], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def make_venv():
    # type: () -> None
    # The interpreter goes first, so that a half-deleted .venv cannot pass for a working one.
    for folder in (SCRIPTS, VENV):
        if os.path.exists(folder):
            shutil.rmtree(folder)
    os.mkdir(VENV)
    write_state(UNFINISHED)
    outside_venv = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([outside_venv, "-m", "venv", VENV]) != 0:
        sys.exit(
            "Python could not make a virtual environment in %s.\n"
            "On Debian or Ubuntu, run `sudo apt install python3-venv`, then start again." % VENV
        )


def pip_install(tests):
    # type: (bool) -> int
    """Install the tested versions or, where this computer has no builds of those, the nearest it has."""
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
    pip += ["--only-binary", ":all:", "--editable", ".[test]" if tests else "."]
    status = subprocess.call(pip + ["--constraint", "constraints.txt"], cwd=ROOT)
    if status > 0 and not os.environ.get("CI"):
        print("\nThe tested versions could not be installed. Trying others that should work.", flush=True)
        status = subprocess.call(pip, cwd=ROOT)
    return status


@contextlib.contextmanager
def only_installer():
    # type: () -> Iterator[None]
    """Keep a second start from mistaking an install in progress for an interrupted one."""
    with open(VENV + ".lock", "ab") as file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            sys.exit("The course is being installed from another window. Let that finish, then start again.")
        except OSError:
            pass  # Some network drives have no locks.
        yield


def set_up(tests):
    # type: (bool) -> None
    """Leave .venv holding the course, doing nothing if it already does."""
    wanted = {"version": 1, "finished": True, "folder": ROOT, "fingerprint": fingerprint()}
    with only_installer():
        state = read_state()
        # pip cannot tell a half-written package from a whole one, and a moved .venv points at its old home.
        sound = state.get("finished", True) and state.get("folder", ROOT) == ROOT and venv_works()
        tests = tests or bool(state.get("tests"))
        if sound and state == dict(wanted, tests=tests):
            return
        if sound:
            print("Bringing .venv up to date.", flush=True)
        else:
            again = " afresh" if os.path.exists(VENV) else ""
            print("Installing the course%s in .venv. This takes a few minutes, once." % again, flush=True)
            make_venv()
        write_state(UNFINISHED)
        status = pip_install(tests)
        if status == 0:
            write_state(dict(wanted, tests=tests))
            return
        if sound and status > 0:
            write_state(state)  # pip gave up by itself, so what worked before still does.
    advice = "Check the internet connection and the free disk space, then start again."
    if os.name == "nt":
        advice += "\nIf a path is too long for Windows, move this folder to somewhere short, like C:\\flow."
    sys.exit("\nThe install did not finish; pip's reason is above. " + advice)


def test(arguments):
    # type: (list[str]) -> int
    """Run every check, even after one fails, so that a single run shows all there is to mend."""
    steps = [
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["mypy"],
        ["pytest", "-n", "auto", "--dist", "loadfile"] + arguments,
    ]
    failed = []
    for step in steps:
        print("\n$ " + " ".join(step), flush=True)
        if subprocess.call([PYTHON, "-m"] + step, cwd=ROOT) != 0:
            failed.append(" ".join(step))
    if failed:
        print("\nFailed: " + "; ".join(failed))
    return 1 if failed else 0


def open_course(folder, options):
    # type: (str, list[str]) -> int
    command = [PYTHON, "-m", "flowlib", "start", folder] + options
    os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for JupyterLab.
    return subprocess.call(command)


def main(arguments):
    # type: (list[str]) -> int
    if sys.version_info < OLDEST:
        sys.exit(
            "This course needs Python %d.%d or later, and this is Python %d.%d.\n"
            "Install a newer one from https://www.python.org/downloads/ and run start.py with that."
            % (OLDEST + sys.version_info[:2])
        )
    command = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "study"
    if command not in ("study", "edit", "test"):
        sys.exit("start.py has no command %r.\n\n%s" % (command, __doc__))
    if command != "test" and {"-h", "--help"} & set(arguments):
        print(__doc__)
        return 0
    try:
        set_up(tests=command == "test")
    except KeyboardInterrupt:
        sys.exit("\nStopped. Start again when you are ready, and the install will be redone.")
    except OSError as error:
        sys.exit(
            "The course could not be set up: %s\nClose any program that is using .venv, and keep the "
            "course in a folder that you can write to." % error
        )
    os.environ["PATH"] = SCRIPTS + os.pathsep + os.environ.get("PATH", "")
    if command == "test":
        return test(arguments)
    return open_course(ROOT if command == "edit" else os.path.join(ROOT, "my-course"), arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
