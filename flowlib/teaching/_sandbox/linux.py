"""The few Linux system calls that Python's standard library does not wrap."""

import ctypes
import os
import signal
import struct
from functools import cache

_SET_DEATH_SIGNAL, _SET_NO_NEW_PRIVILEGES = 1, 38
_CAPABILITY_VERSION_3 = 0x20080522


@cache
def _libc() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)


def call(function: str, *arguments: int | bytes | None) -> int:
    """Call a C library function, raising OSError if it fails."""
    result = getattr(_libc(), function)(*(ctypes.c_long(a) if isinstance(a, int) else a for a in arguments))
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def die_with_parent() -> None:
    """Have the kernel end this process when the one that forked it ends."""
    call("prctl", _SET_DEATH_SIGNAL, signal.SIGKILL, 0, 0, 0)


def drop_privileges() -> None:
    """Give up root's powers, if this process has them, and any way of gaining them."""
    call("prctl", _SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0)
    call("capset", struct.pack("Ii", _CAPABILITY_VERSION_3, 0), bytes(24))
