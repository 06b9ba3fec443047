"""Each guard, tried against files, servers and processes that the test sets up itself."""

import contextlib
import os
import select
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from flowlib.teaching._sandbox import landlock
from flowlib.teaching._sandbox.launch import Launcher
from flowlib.teaching._sandbox.limits import Limits
from grading import plain

linux = pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")


@pytest.fixture
def confined(quiz):
    if quiz.launcher.warning() and not os.environ.get("CI"):
        pytest.skip(quiz.launcher.warning())
    return quiz


def outputs(desk, *sources):
    """Grade right work with these cells added. It must keep its marks."""
    sample = desk.attempt()
    for source in sources:
        sample.add(source)
    desk.grade_one(sample)
    return [desk.output_of(source) for source in sources]


def assert_refused(desk, *sources):
    for source, output in zip(sources, outputs(desk, *sources), strict=True):
        assert output.startswith("PermissionError"), source


@linux
def test_files_outside_the_scratch_folder_cannot_be_read(confined, tmp_path):
    confined.attempt("bob").hand_in(confined.root, "bob")
    confined.grade()
    (tmp_path / "diary.txt").write_text("private")
    files = [
        confined.root / "source/own_quiz/own_quiz.ipynb",
        confined.root / "gradebook.db",
        tmp_path / "diary.txt",
    ]
    files += [confined.path(step, "bob") for step in ("submitted", "autograded", "feedback")]
    assert_refused(
        confined,
        *(f"open({str(path)!r}, 'rb').read()" for path in files),
        f"import os\nos.listdir({str(confined.root / 'source')!r})",
        "import os\nos.listdir('..')",  # the other scratch folders
        f"import os\nos.link({str(files[0])!r}, 'mine')",
        f"import os\nos.symlink({str(files[0])!r}, 'mine')",
    )
    assert "out of bounds" in confined.grade()["ada"].result.attention[0]


@linux
def test_files_outside_the_scratch_folder_cannot_be_changed(confined, tmp_path):
    target = tmp_path / "marks.txt"
    target.write_text("kept")
    before, path = target.stat(), repr(str(target))
    calls = [
        "open({}, 'a')",
        "os.remove({})",
        "os.truncate({}, 0)",
        "os.rename({}, 'mine')",
        "os.chown({}, 1, 1)",
    ]
    calls += ["os.mkdir({} + '.d')", "os.setxattr({}, 'user.x', b'')"]
    assert_refused(confined, *(f"import os\n{call.format(path)}" for call in calls))
    own = "open('a', 'w').write('mine')\nimport shutil\nshutil.copy('a', 'b')\nprint(open('b').read())"
    assert (
        outputs(confined, f"import os\nos.chmod({path}, 0o777)\nos.utime({path}, (0, 0))", own)[1] == "mine\n"
    )
    assert (target.read_text(), target.stat().st_mode, target.stat().st_mtime) == (
        "kept",
        before.st_mode,
        before.st_mtime,
    )


@linux
def test_a_course_inside_a_library_folder_is_still_hidden(tmp_path, monkeypatch):
    for name in ("course/source", "package"):
        (tmp_path / "site-packages" / name).mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    readable = landlock.libraries((str(tmp_path / "site-packages/course"),))
    assert [path for path in readable if path.startswith(str(tmp_path))] == [
        str(tmp_path / "site-packages/package")
    ]


@linux
def test_no_socket_can_be_reached(confined):
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        servers, sources = [], []
        for family, kind, address in [
            (socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0)),
            (socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0)),
            (socket.AF_UNIX, socket.SOCK_STREAM, f"\0{folder}"),
            (socket.AF_UNIX, socket.SOCK_STREAM, f"{folder}/stream"),
            (socket.AF_UNIX, socket.SOCK_DGRAM, f"{folder}/datagram"),
        ]:
            server = stack.enter_context(socket.socket(family, kind))
            server.bind(address)
            if kind == socket.SOCK_STREAM:
                server.listen()
            servers.append(server)
            sources.append(
                f"import socket\ns = socket.socket({family:d}, {kind:d})\n"
                f"s.connect({server.getsockname()!r})\ns.send(b'x')"
            )
        paired = (
            f"import socket\nsocket.socketpair(type=socket.SOCK_DGRAM)[0].sendto(b'x', '{folder}/datagram')"
        )
        assert_refused(confined, *sources, paired)
        assert select.select(servers, [], [], 0)[0] == []
        for source in sources:  # unconfined, the same cells do get through
            scope = {}
            exec(source, scope)
            scope["s"].close()
        assert len(select.select(servers, [], [], 5)[0]) == len(servers)


@linux
def test_other_processes_cannot_be_started_signalled_or_inspected(confined):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as bystander:
        assert_refused(
            confined,
            f"import os\nos.kill({bystander.pid}, 9)",
            f"import os\nos.pidfd_open({bystander.pid})",
            f"import os\nos.setpriority(os.PRIO_PROCESS, {bystander.pid}, 5)",
            f"import resource\nresource.prlimit({bystander.pid}, resource.RLIMIT_CPU, (0, 0))",
            f"open('/proc/{bystander.pid}/environ').read()",
            "import os\nos.fork() or os._exit(0)",
            "import os, sys\nos.execv(sys.executable, [sys.executable, '-V'])",
            "import subprocess, sys\nsubprocess.run([sys.executable, '-V'])",
        )
        assert bystander.poll() is None
        bystander.communicate(b"\n")


@linux
def test_even_root_cannot_raise_its_limits(confined):
    lift = "import resource\nresource.setrlimit(resource.RLIMIT_AS, (-1, -1))"
    assert "not allowed to raise" in outputs(confined, lift)[0]


_SEARCH_MEMORY = """
import gc, linecache
texts = [each for holder in [*gc.get_objects(), *linecache.cache.values()] for each in gc.get_referents(holder)]
print(any("hidden_" + "helper".lower() in each for each in texts if isinstance(each, str)))
"""
_OPEN_FILES = """
import os
def is_open(n):
    try:
        return bool(os.fstat(n))
    except OSError:
        return False
print(sum(map(is_open, range(3, 256))))
"""


@linux
def test_the_students_process_inherits_no_secret_file_or_test(confined, monkeypatch):
    monkeypatch.setenv("SAMPLE_API_TOKEN", "sample-secret")
    with open(confined.root / "gradebook.db", "rb") as held:
        os.set_inheritable(held.fileno(), True)
        with Launcher(Limits()) as confined.launcher:
            environment, files = outputs(confined, "import os\nprint(dict(os.environ))", _OPEN_FILES)
            assert "FLOWLIB_STUDENT_ID" in environment and "sample-secret" not in environment
            assert files == "1\n"  # its link to the marker's process

            # Nothing of source/ is in the memory of the process that it is forked from.
            pid = confined.launcher._nursery.pid
            with open(f"/proc/{pid}/mem", "rb", buffering=0) as memory:
                spans = [line.split() for line in Path(f"/proc/{pid}/maps").read_text().splitlines()]
                bounds = [
                    [int(each, 16) for each in span[0].split("-")] for span in spans if span[1] == "rw-p"
                ]
                image = b"".join(os.pread(memory.fileno(), end - start, start) for start, end in bounds)
            assert b"NBGRADER_EXECUTION" in image
            assert [
                word for word in ("hidden_helper", "SCHEME-WORDS", "depths.csv") if word.encode() in image
            ] == []
            confined.grade_one(confined.attempt().add(_SEARCH_MEMORY, before="why"))
            assert confined.output_of(_SEARCH_MEMORY) == "False\n"


def test_one_submission_leaves_nothing_for_the_next(quiz):
    quiz.attempt().add("import math, numpy\nmath.pi = 3\nopen('left', 'w').close()").hand_in(quiz.root, "aaa")
    quiz.grade()
    look = "import os\nprint(sorted(os.listdir()))"
    assert outputs(quiz, look) == ["['depths.csv']\n"]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("while True: print('x' * 99)", "it printed too much"),
        ("while True: display('x' * 99)", "it printed too much"),
        pytest.param("hoard = bytearray(400 << 20)", "too much memory", marks=linux),
        pytest.param("hoard = np.ones(10**11)", "too much memory", marks=linux),
        ("input()", "it waited for input()"),
        (
            "import time\nfor n in range(9): open(str(n), 'w').write('x' * 500_000)\ntime.sleep(60)",
            "wrote more than 1 MB",
        ),
        (
            "import threading, time\nthreading.stack_size(1 << 18)\n"
            "for _ in range(99): threading.Thread(target=time.sleep, args=[60]).start()\ntime.sleep(60)",
            "more than 64 threads",
        ),
        pytest.param(
            "import os\nfor n in range(3, 99):\n    try: os.write(n, b'junk' * 9)\n    except OSError: pass",
            "left out",
            marks=linux,
        ),
    ],
)
def test_a_cell_past_a_limit_fails_with_its_reason(quiz, source, reason):
    quiz.configure("c.Grader.memory_mb = 200", "c.Grader.output_kb = 20", "c.Grader.file_mb = 1")
    assert reason in quiz.grade_one(quiz.attempt().add(source)).attention[0]
    assert quiz.path("autograded").stat().st_size < 100_000


def test_a_cell_or_a_function_that_never_ends_costs_only_its_own_marks(quiz):
    quiz.configure("c.Grader.cell_seconds = 2")
    sample = quiz.attempt().add(
        "import time\nwhile True:\n    try: time.sleep(9)\n    except BaseException: pass"
    )
    sample.cell("third")["source"] += "\nTank.drain = lambda *_: __import__('time').sleep(99)"
    sample.marks["tank"] = 0
    attention = quiz.grade_one(sample).attention
    assert [reason.endswith("because it ran for more than 2 s.") for reason in attention] == [True, True]


def test_a_notebook_out_of_time_keeps_the_marks_earned_so_far(quiz):
    quiz.configure("c.Grader.notebook_seconds = 4")
    sample = quiz.attempt().add("import time\ntime.sleep(20)", before="fourth")
    sample.marks["cost"] = 0
    assert "the notebook ran for more than 4 s" in quiz.grade_one(sample).attention[0]


def test_the_route_for_windows_and_macos_gives_the_same_marks_and_says_that_it_is_not_confined(quiz):
    quiz.configure("c.Grader.portable = True")
    sample = quiz.attempt("ada", "right", "right", "blank").add("import os\nprint('hi')\nos.write(1, b'raw')")
    sample.add("import os\nos._exit(3)").hand_in(quiz.root, "ada")
    run = quiz.command("grade", plain.NAME)
    assert "Student code is NOT CONFINED" in run.stdout, run.stderr
    assert "it stopped Python itself" in run.stdout
    assert quiz.marks() == {"ada": sample.marks}
