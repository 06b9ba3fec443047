"""start.py, run for real with venv and pip on a stand-in project that installs in a moment, offline."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import ROOT

PROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'

# Each install adds a line to installs.log. It waits while a file "hang" exists, and fails if "fail" does.
BACKEND = """
import os, pathlib, time, zipfile

def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    with open("installs.log", "a") as log:
        print("install", file=log)
    while os.path.exists("hang"):
        time.sleep(0.05)
    if os.path.exists("fail"):
        raise SystemExit("no network")
    name, info = "standin-1-py3-none-any.whl", "standin-1.dist-info/"
    with zipfile.ZipFile(pathlib.Path(wheel_directory, name), "w") as wheel:
        wheel.writestr("flowlib.py", "import json, sys; print(json.dumps([sys.prefix, *sys.argv[1:]]))")
        wheel.writestr(info + "METADATA", "Metadata-Version: 2.1\\nName: standin\\nVersion: 1\\n")
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr(info + "RECORD", "")
    return name
"""
OFFLINE = {name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "CI"))} | {
    "PIP_NO_INDEX": "1",
    "PIP_CONFIG_FILE": os.devnull,
}


def make_project(folder):
    shutil.copy(ROOT / "start.py", folder)
    for name, text in [("pyproject.toml", PROJECT), ("backend.py", BACKEND), ("constraints.txt", "")]:
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def start(folder, *arguments, python=sys.executable):
    command = [python, str(folder / "start.py"), *arguments]
    return subprocess.run(command, cwd=folder.parent, env=OFFLINE, capture_output=True, text=True)


def opened(result):
    """The environment in which flowlib ran, and its arguments."""
    assert result.returncode == 0, result.stdout + result.stderr
    return json.loads(result.stdout.splitlines()[-1])


def installs(folder):
    log = folder / "installs.log"
    return len(log.read_text(encoding="utf-8").splitlines()) if log.exists() else 0


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = make_project(tmp_path_factory.mktemp("café course"))
    opened(start(folder))
    return folder


def test_a_second_start_installs_nothing_and_opens_the_students_copy(project):
    before = installs(project)
    expected = [str(project / ".venv"), "start", str(project / "my-course"), "--no-browser"]
    assert opened(start(project, "--no-browser")) == expected
    assert opened(start(project, "edit"))[1:] == ["start", str(project)]
    assert installs(project) == before > 0


def test_new_pins_are_installed_in_place_and_a_failed_update_destroys_nothing(project):
    extra = project / ".venv" / "added-by-the-student"
    extra.touch()
    (project / "constraints.txt").write_text("# renewed\n", encoding="utf-8")
    (project / "fail").touch()
    failed = start(project)
    assert failed.returncode == 1
    assert "Trying others" in failed.stdout
    assert "Check the internet connection" in failed.stderr

    (project / "fail").unlink()
    before = installs(project)
    opened(start(project))
    assert installs(project) == before + 1
    assert extra.exists()


def test_test_runs_every_check_passes_arguments_to_pytest_and_reports_a_failure(project):
    for tool in ("ruff", "mypy", "pytest"):
        code = f"import os, sys; print('ran {tool}', *sys.argv[1:]); sys.exit(os.path.exists('{tool}.fails'))"
        (project / f"{tool}.py").write_text(code, encoding="utf-8")
    passed = start(project, "test", "-k", "friction")
    assert passed.returncode == 0
    assert [line for line in passed.stdout.splitlines() if line.startswith("ran ")] == [
        "ran ruff check",
        "ran ruff format --check",
        "ran mypy",
        "ran pytest -n auto --dist loadfile -k friction",
    ]

    before = installs(project)
    (project / "mypy.fails").touch()
    failed = start(project, "test")
    assert failed.returncode == 1
    assert "ran pytest" in failed.stdout
    assert "Failed: mypy" in failed.stdout
    opened(start(project))
    assert installs(project) == before


@pytest.mark.skipif(os.name == "nt", reason="kills a process group")
def test_an_install_in_progress_is_left_alone_and_a_killed_one_is_redone(project):
    before = installs(project)
    (project / "constraints.txt").write_text("# renewed again\n", encoding="utf-8")
    (project / "hang").touch()
    first = subprocess.Popen([sys.executable, project / "start.py"], env=OFFLINE, start_new_session=True)
    try:
        while installs(project) == before and first.poll() is None:
            time.sleep(0.05)
        assert "another window" in start(project).stderr
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(first.pid, signal.SIGKILL)
        first.wait()
    (project / "hang").unlink()
    half_written = project / ".venv" / "half-written"
    half_written.touch()
    opened(start(project))
    assert not half_written.exists()


def test_a_moved_folder_gets_a_new_environment(project, tmp_path):
    moved = shutil.copytree(project, tmp_path / "moved", symlinks=True)
    result = start(moved)
    assert "afresh" in result.stdout
    assert opened(result)[0] == str(moved / ".venv")


@pytest.mark.parametrize(
    "arguments, missing, message",
    [(["tset"], None, "no command 'tset'"), ([], "constraints.txt", "constraints.txt is missing")],
)
def test_a_mistake_is_explained_before_anything_is_made(tmp_path, arguments, missing, message):
    make_project(tmp_path)
    if missing:
        (tmp_path / missing).unlink()
    result = start(tmp_path, *arguments)
    assert result.returncode == 1
    assert message in result.stderr
    assert not (tmp_path / ".venv").exists()


def test_too_old_a_python_gets_a_plain_message(tmp_path):
    """One that claims to be 3.10, and each really old one that pyenv has."""
    script = str(make_project(tmp_path) / "start.py")
    pretend = (
        f"import runpy, sys; sys.version_info = (3, 10, 0); runpy.run_path({script!r}, None, '__main__')"
    )
    commands = {"3.10": [sys.executable, "-c", pretend]}
    for python in Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")).glob("versions/*/bin/python"):
        version = ".".join(python.parents[1].name.split(".")[:2])
        if version in ("2.7", "3.6", "3.7", "3.8", "3.9"):
            commands[version] = [python, script]
    for version, command in commands.items():
        result = subprocess.run(command, capture_output=True, text=True)
        assert result.returncode == 1
        assert result.stderr.startswith(
            f"This course needs Python 3.11 or later, and this is Python {version}."
        )
    assert not (tmp_path / ".venv").exists()
