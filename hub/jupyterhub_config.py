"""JupyterHub for one class on one Linux server, with nbgrader's exchange. See docs/hub.md."""

import os
import sys
from pathlib import Path

import flowlib

c = get_config()  # noqa: F821

# Students are the Linux accounts in this group. An account's name is the student's id.
STUDENTS = "fluid-flow"
LECTURERS = set(os.environ.get("FLOWLIB_LECTURERS", "lecturer").replace(",", " ").split())
EXCHANGE = os.environ.get("FLOWLIB_EXCHANGE", "/srv/fluid-flow/exchange")

HERE = Path(__file__).resolve().parent
PROGRAMS = Path(sys.executable).parent
SETTINGS = Path(flowlib.__file__).parent / "_jupyter"

# Only this machine can connect. Put a web server with HTTPS in front before students sign in.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
c.ConfigurableHTTPProxy.command = [str(PROGRAMS / "configurable-http-proxy")]

c.PAMAuthenticator.allowed_groups = {STUDENTS}
c.Authenticator.allow_existing_users = False  # Leaving the group ends a student's access.
c.Authenticator.admin_users = LECTURERS

c.Spawner.cmd = [str(PROGRAMS / "jupyterhub-singleuser")]
c.Spawner.default_url = "/lab"
c.Spawner.http_timeout = 120  # A whole class signs in during the same minute.


def prepare(spawner):
    """Students get the exchange; lecturers start in their course folder."""
    lecturer = spawner.user.name in LECTURERS
    folders = [SETTINGS] if lecturer else [HERE / "students", SETTINGS]
    spawner.notebook_dir = "~/course" if lecturer else "~"
    spawner.environment |= {
        "PATH": os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", os.defpath)]),
        "JUPYTER_CONFIG_PATH": os.pathsep.join(map(str, folders)),
        "FLOWLIB_EXCHANGE": EXCHANGE,
        "OMP_NUM_THREADS": "1",  # One student's numpy should not take every core.
    }


c.Spawner.pre_spawn_hook = prepare
