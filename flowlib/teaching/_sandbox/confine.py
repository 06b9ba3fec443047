"""What a new process does to itself before it runs any cell."""

import os
import sys
import tempfile
from typing import Any

from flowlib.teaching._sandbox import landlock, linux, seccomp
from flowlib.teaching._sandbox.limits import MEGABYTE, Limits

FILES, CALLS = "files", "calls"


def settle_in(terms: dict[str, Any]) -> None:
    """Move into the scratch folder and put on the guards that `terms` names. Any failure is fatal."""
    scratch = terms["scratch"]
    os.chdir(scratch)
    sys.path.append(scratch)
    tempfile.tempdir = scratch
    os.environ.update(
        dict.fromkeys(["HOME", "TMPDIR", "TEMP", "TMP"], scratch), FLOWLIB_STUDENT_ID=terms["owner"]
    )
    limits = Limits(**terms["limits"])
    if sys.platform == "linux" and not limits.portable:
        _limit_resources(limits)
    if terms["guards"]:
        linux.drop_privileges()
    if FILES in terms["guards"]:
        landlock.restrict(terms["readable"], scratch)
    if CALLS in terms["guards"]:
        seccomp.restrict()


def working_guards() -> list[str]:
    """The guards that this Linux kernel accepts, found by trying each in a forked process."""
    trials = {FILES: lambda: landlock.restrict([], "."), CALLS: seccomp.restrict}
    working = []
    for guard, trial in trials.items():
        if (child := os.fork()) == 0:
            try:
                linux.drop_privileges()
                trial()
                os._exit(0)
            finally:
                os._exit(1)
        if os.waitpid(child, 0)[1] == 0:
            working.append(guard)
    return working


def _limit_resources(limits: Limits) -> None:
    import resource

    with open("/proc/self/statm", encoding="utf-8") as file:
        mapped = int(file.read().split()[0]) * resource.getpagesize()
    for kind, wanted in [
        (resource.RLIMIT_AS, mapped + int(limits.memory_mb * MEGABYTE)),
        (resource.RLIMIT_FSIZE, int(limits.file_mb * MEGABYTE)),
        (resource.RLIMIT_NOFILE, 256),
        (resource.RLIMIT_CORE, 0),
    ]:
        ceiling = resource.getrlimit(kind)[1]
        limit = wanted if ceiling == resource.RLIM_INFINITY else min(wanted, ceiling)
        resource.setrlimit(kind, (limit, limit))
