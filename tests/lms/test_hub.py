"""A real JupyterHub on loopback, run from hub/jupyterhub_config.py.

Only signing in and starting servers differ from a real host: the test makes no Linux accounts.
"""

import contextlib
import json
import secrets
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
import requests
import websocket

from flowlib.exercises import _display
from flowlib.teaching._course import Course
from flowlib.teaching._results import read_results
from lms.real_course import HOMEWORK, make_course, run, solved
from lms.sample_class import column, saved
from support import ROOT
from support.browser import free_port, isolated_environment

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="JupyterHub does not run on Windows")

STUDENT = "s0042"
OVERRIDES = """
load_subconfig({config!r})
c.JupyterHub.bind_url = {url!r}
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{hub_port}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{api_port}"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = {password!r}
c.Authenticator.allowed_users = {{{student!r}}}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {home!r}
c.Spawner.args = [
    "--allow-root",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
"""


def wait_for(session, url, process):
    deadline = time.monotonic() + 300  # Only a broken hub takes this long.
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(requests.ConnectionError):
            if session.get(url, allow_redirects=False).status_code == 200:
                return
        time.sleep(1)
    pytest.fail(f"{url} never answered")


@contextlib.contextmanager
def running_hub(folder, exchange):
    """Yield the hub's address, its password and its process."""
    url, password = f"http://127.0.0.1:{free_port()}", secrets.token_hex(16)
    settings = OVERRIDES.format(
        config=str(ROOT / "hub" / "jupyterhub_config.py"),
        url=url,
        hub_port=free_port(),
        api_port=free_port(),
        password=password,
        student=STUDENT,
        home=str(folder / "{username}"),
    )
    command = [sys.executable, "-m", "jupyterhub", "-f", saved(folder, settings, "test_config.py")]
    environment = isolated_environment(folder) | {"FLOWLIB_EXCHANGE": str(exchange)}
    process = psutil.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL)
    try:
        yield url, password, process
    finally:
        family = [process, *process.children(recursive=True)] if process.poll() is None else []
        for member in family[:1]:
            member.terminate()
        for member in psutil.wait_procs(family, timeout=20)[1]:
            member.kill()


class Student:
    """Makes the requests that JupyterLab makes, through the hub's proxy."""

    def __init__(self, url, password, process):
        self.session, self.base = requests.Session(), f"{url}/user/{STUDENT}/"
        self.session.trust_env = False
        wait_for(self.session, f"{url}/hub/login", process)
        form = {"username": STUDENT, "password": password, "_xsrf": self.session.cookies["_xsrf"]}
        self.session.post(f"{url}/hub/login", data=form).raise_for_status()
        wait_for(self.session, f"{self.base}api", process)
        self.session.get(f"{self.base}lab").raise_for_status()
        self.session.headers["X-XSRFToken"] = self.session.cookies.get("_xsrf", path=f"/user/{STUDENT}/")

    def ask(self, method, path, **options):
        answer = self.session.request(method, self.base + path, **options)
        answer.raise_for_status()
        return answer.json()

    def exchange(self, action, assignment):
        form = {"course_id": "fluid-flow", "assignment_id": assignment}
        answer = self.ask("POST", f"assignments/{action}", data=form)
        assert answer["success"], answer

    def run(self, code):
        """What a new kernel in the student's server displays for `code`."""
        kernel = self.ask("POST", "api/kernels")["id"]
        address = f"{self.base}api/kernels/{kernel}/channels"
        cookies = self.session.prepare_request(requests.Request("GET", address)).headers["Cookie"]
        header = {
            "msg_id": "1",
            "msg_type": "execute_request",
            "session": "1",
            "username": "",
            "version": "5.3",
        }
        request = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell"}
        shown = []
        socket = websocket.create_connection(
            address.replace("http", "ws", 1), timeout=300, cookie=cookies, http_no_proxy=["127.0.0.1"]
        )
        with contextlib.closing(socket):
            socket.send(json.dumps(request | {"content": {"code": code, "silent": False}}))
            while True:
                message = json.loads(socket.recv())
                content = message["content"]
                assert message["msg_type"] != "error", content
                if message["msg_type"] == "display_data":
                    shown.append(content["data"])
                if message["parent_header"].get("msg_id") == "1" and content.get("execution_state") == "idle":
                    return shown


def statements(bundles):
    return [bundle["text/markdown"] for bundle in bundles if "text/markdown" in bundle]


def test_a_student_fetches_their_own_variant_submits_and_is_graded(tmp_path, monkeypatch):
    course, exchange = make_course(tmp_path / "course"), tmp_path / "exchange"
    with (course / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write(f"c.Exchange.root = {str(exchange)!r}\n")
    run(course, f"flowlib release {HOMEWORK}")
    run(course, f"nbgrader release_assignment {HOMEWORK}")
    run(course, "nbgrader release_assignment notebooks --CourseDirectory.release_directory=.")

    with running_hub(tmp_path, exchange) as hub:
        student, path = Student(*hub), f"api/contents/{HOMEWORK}/{HOMEWORK}.ipynb"
        assert student.session.get(f"{student.base}formgrader").status_code == 404
        student.exchange("fetch", "notebooks")
        assert student.ask("GET", "api/contents/notebooks/01_statics.ipynb")["type"] == "notebook"
        student.exchange("fetch", HOMEWORK)
        fetched = nbformat.from_dict(student.ask("GET", path)["content"])
        code = "\n".join(cell.source for cell in fetched.cells if cell.cell_type == "code")
        assert 'STUDENT_ID = ""' in code and "HIDDEN TESTS" not in code

        seen, expected = statements(student.run(code)), {}
        for identifier in (STUDENT, ""):
            monkeypatch.setenv("FLOWLIB_STUDENT_ID", identifier)
            with _display.capture() as bundles:
                exec(code, {})
            expected[identifier] = statements(bundles)
        monkeypatch.delenv("FLOWLIB_STUDENT_ID")
        assert seen == expected[STUDENT] != expected[""]

        student.ask("PUT", path, json={"type": "notebook", "content": solved(course, fetched)})
        student.exchange("submit", HOMEWORK)
        run(course, f"nbgrader collect {HOMEWORK} --update")
        run(course, f"flowlib grade {HOMEWORK}")
        run(course, f"nbgrader release_feedback {HOMEWORK}")
        student.exchange("fetch_feedback", HOMEWORK)

    [result] = read_results(Course.open(course), HOMEWORK)
    assert (result.student, result.attention) == (STUDENT, ())
    assert {part.status for part in result.parts} == {"right", "manual"}
    run(course, f"flowlib export {HOMEWORK} --unmarked-as-zero")
    mark = column(course / "marking" / HOMEWORK / "marks.csv", "Mark")[STUDENT]
    assert float(mark) == sum(part.max_score for part in result.parts if part.status == "right")
    [page] = (tmp_path / STUDENT / HOMEWORK / "feedback").glob("*/*.html")
    assert page.read_bytes() == (course / "feedback" / STUDENT / HOMEWORK / page.name).read_bytes()
