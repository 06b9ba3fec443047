"""Where the grader's helper processes start: `python -m flowlib.teaching._sandbox ROLE`."""

import os
import socket
import sys
import threading
import time

import psutil

from flowlib.teaching._sandbox.channel import Channel
from flowlib.teaching._sandbox.launch import spawn


def _standard_channel() -> Channel:
    """Take standard input and output for messages, and point the originals at nothing."""
    channel = Channel(os.dup(0), os.dup(1))
    for descriptor in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return channel


def _exit_with(parent: psutil.Process) -> None:
    while parent.is_running():
        time.sleep(1)
    os._exit(1)


def _main(role: str, number: str) -> None:
    """`number` is the nursery's control socket, or the process that a marker or student should not outlive."""
    if role == "nursery":
        from flowlib.teaching._sandbox import nursery

        nursery.serve(socket.socket(fileno=int(number)))
        return
    channel = _standard_channel()
    threading.Thread(target=_exit_with, args=[psutil.Process(int(number))], daemon=True).start()
    if role == "marker":
        _, link = spawn(
            "student", os.getcwd(), int(number)
        )  # first, so that both load their libraries at once
        from flowlib.teaching._sandbox import marker

        marker.serve(channel, link)
    else:
        from flowlib.teaching._sandbox import student

        student.serve(channel)


if __name__ == "__main__":
    _main(*sys.argv[1:])
    os._exit(0)
