"""The warm process that both of a submission's processes are forked from.

It is started afresh, with a bare environment, and is told only when to fork and which libraries to
load. So a fork inherits no solution, test, gradebook, secret or earlier submission.
"""

import contextlib
import gc
import json
import os
import shutil
import socket
from collections.abc import Callable

import numpy as np

from flowlib.teaching._sandbox import linux, marker, student, warm
from flowlib.teaching._sandbox.channel import Channel
from flowlib.teaching._sandbox.confine import working_guards


def serve(control: socket.socket) -> None:
    """Fork a pair of processes for each socket that the parent sends, until the parent goes."""
    gc.disable()
    guards = working_guards()
    warm.basics()
    with contextlib.suppress(ConnectionError):
        while True:
            message, descriptors, _, _ = socket.recv_fds(control, 1 << 16, 1)
            if not message:
                break
            request = json.loads(message)
            for pid in request["reap"]:  # not before the parent has done with the number
                os.waitpid(pid, 0)
            warm.extras(request["libraries"])
            gc.freeze()  # collecting would copy every inherited page
            pids = _fork_pair(descriptors[0]) if descriptors else []
            control.send(json.dumps({"pids": pids, "guards": guards}).encode())
    shutil.rmtree(os.getcwd(), ignore_errors=True)  # the parent may have been killed


def _fork_pair(parent: int) -> list[int]:
    ours, theirs = (end.detach() for end in socket.socketpair())
    pids = [
        _fork(lambda: marker.serve(Channel(parent, parent), Channel(ours, ours)), keep=[parent, ours]),
        _fork(lambda: student.serve(Channel(theirs, theirs)), keep=[theirs]),
    ]
    for descriptor in (parent, ours, theirs):
        os.close(descriptor)
    return pids


def _fork(work: Callable[[], None], keep: list[int]) -> int:
    if pid := os.fork():
        return pid
    try:
        linux.die_with_parent()
        os.dup2(1, 2)  # the null device
        for descriptor in map(int, os.listdir("/proc/self/fd")):
            if descriptor > 2 and descriptor not in keep:
                with contextlib.suppress(OSError):
                    os.close(descriptor)
        np.random.seed()
        gc.enable()
        work()
    finally:
        os._exit(0)
