"""Ends a pair of processes that passes a limit."""

import contextlib
import os
import threading
import time

import psutil

from flowlib.teaching._sandbox.launch import Launcher, Pair
from flowlib.teaching._sandbox.limits import MAX_THREADS, MEGABYTE

_INTERVAL = 0.25
_MAX_FILES = 2000
_LIBRARIES_MB = 500  # allowed for Python and the scientific stack, on top of the student's own memory


class Watchdog:
    """Watches from a thread, as a context manager. `reason` says why it struck, if it did."""

    def __init__(self, launcher: Launcher, pair: Pair, scratch: str, supplied: int) -> None:
        self.reason = ""
        self._launcher, self._pair, self._scratch, self._supplied = launcher, pair, scratch, supplied
        self._deadline = (float("inf"), "")
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> "Watchdog":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def allow(self, seconds: float, reason: str) -> None:
        """Strike for `reason` unless this is called again within `seconds`."""
        self._deadline = (time.monotonic() + seconds, reason)

    def _watch(self) -> None:
        while not self._done.wait(_INTERVAL):
            self.reason = self.reason or self._breach()
            if self.reason:
                self._pair.kill()

    def _breach(self) -> str:
        limits, (deadline, overdue) = self._launcher.limits, self._deadline
        if self._launcher.closing.is_set():
            return "grading was interrupted"
        if time.monotonic() > deadline:
            return overdue
        threads = 0
        for process in self._pair.processes():
            with contextlib.suppress(psutil.Error):
                threads += process.num_threads()
                if process.memory_info().rss > (limits.memory_mb + _LIBRARIES_MB) * MEGABYTE:
                    return f"it used more than {limits.memory_mb:g} MB of memory"
        if threads > MAX_THREADS:
            return f"it started more than {MAX_THREADS} threads or processes"
        if _holds_more(self._scratch, self._supplied + limits.file_mb * MEGABYTE):
            return f"it wrote more than {limits.file_mb:g} MB or {_MAX_FILES} files"
        return ""


def _holds_more(folder: str, size: float) -> bool:
    waiting, count = [folder], 0
    while waiting:
        with contextlib.suppress(OSError), os.scandir(waiting.pop()) as entries:
            for entry in entries:
                count += 1
                if entry.is_dir(follow_symlinks=False):
                    waiting.append(entry.path)
                else:
                    size -= entry.stat(follow_symlinks=False).st_size
                if size < 0 or count > _MAX_FILES:
                    return True
    return False
