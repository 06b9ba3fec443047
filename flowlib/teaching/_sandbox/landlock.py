"""Confines a process's files with Landlock (Linux 5.13 and later)."""

import os
import site
import struct
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

import flowlib
from flowlib.teaching._sandbox.linux import call

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_WRITE_FILE, _READ_FILE, _READ_DIR, _REMOVE_DIR, _REMOVE_FILE = (1 << bit for bit in range(1, 6))
_MAKE_DIR, _MAKE_FILE, _REFER, _TRUNCATE = 1 << 7, 1 << 8, 1 << 13, 1 << 14
_SCRATCH = _WRITE_FILE | _READ_FILE | _READ_DIR | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_FILE
_RIGHTS_KNOWN = {1: 13, 2: 14, 3: 15, 4: 15}  # by version of Landlock; later ones know 16
_SYSTEM = (
    "/usr/lib",
    "/usr/lib64",
    "/lib",
    "/lib64",
    "/usr/share/fonts",
    "/usr/share/zoneinfo",
    "/etc/ld.so.cache",
)


@cache
def libraries(private: tuple[str, ...]) -> list[str]:
    """What may be read: Python, its packages and system libraries, less anything in `private`.

    The import path is not used as it stands, because an editable install puts the course folder on it.
    """
    places = [
        *_SYSTEM,
        "/dev/urandom",
        *flowlib.__path__,
        *site.getsitepackages(),
        site.getusersitepackages(),
    ]
    places += [sysconfig.get_path("stdlib"), os.path.join(sys.base_prefix, "lib")]
    places += [entry for entry in sys.path if entry.endswith(("site-packages", "dist-packages"))]
    hidden = [Path(path).resolve() for path in private]
    return sorted({str(path) for path in _around({Path(place).resolve() for place in places}, hidden)})


def _around(places: Iterable[Path], hidden: list[Path]) -> Iterator[Path]:
    for place in places:
        if place in hidden or not place.exists():
            continue
        if any(path.is_relative_to(place) for path in hidden):
            yield from _around((child for child in place.iterdir() if not child.is_symlink()), hidden)
        else:
            yield place


def restrict(readable: list[str], scratch: str) -> None:
    """From now on this process can read only `readable`, write only in `scratch`, and run no program."""
    version = call("syscall", _CREATE_RULESET, None, 0, 1)
    handled = (1 << _RIGHTS_KNOWN.get(version, 16)) - 1
    ruleset = call("syscall", _CREATE_RULESET, struct.pack("Q", handled), 8, 0)
    grants = {path: _READ_FILE | (_READ_DIR if os.path.isdir(path) else 0) for path in readable}
    grants |= {os.devnull: _READ_FILE | _WRITE_FILE | _TRUNCATE, scratch: _SCRATCH | _REFER | _TRUNCATE}
    for path, rights in grants.items():
        handle = os.open(path, os.O_PATH)
        call("syscall", _ADD_RULE, ruleset, 1, struct.pack("=Qi", rights & handled, handle), 0)
        os.close(handle)
    call("syscall", _RESTRICT_SELF, ruleset, 0)
    os.close(ruleset)
