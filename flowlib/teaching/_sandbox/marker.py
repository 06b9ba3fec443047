"""The marker's process: it steps through the notebook, running each step here or in the student's process."""

import builtins
import contextlib
from typing import Any

import numpy as np

from flowlib.teaching._sandbox.channel import Broken, Channel
from flowlib.teaching._sandbox.confine import settle_in
from flowlib.teaching._sandbox.remote import Peer, Remote
from flowlib.teaching._sandbox.shell import Shell


class Namespace(dict[str, Any]):
    """The tests' variables: what the lecturer's cells defined, and otherwise a copy of the student's.

    So a student can supply an answer, but cannot replace the checker, a module or a built-in.
    """

    def __init__(self, student: Peer, imports: dict[str, str]) -> None:
        super().__init__(__name__="__main__", __builtins__=builtins)
        self._student, self._imports = student, imports
        self._answers: set[str] = set()
        self._copied: set[str] = set()
        self._reserved: set[str] = set()

    def __missing__(self, name: str) -> Any:
        if name not in self._answers:
            if name in self._reserved or hasattr(builtins, name):
                raise KeyError(name)
            with contextlib.suppress(KeyError, ImportError):
                imported: dict[str, Any] = {}
                exec(self._imports[name], imported)
                return imported[name]
        value = self._student.ask("get", name)
        super().__setitem__(name, value)
        self._copied.add(name)
        return value

    def __contains__(self, name: Any) -> bool:
        try:
            self[name]
        except KeyError:
            return False
        return True

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401

    # A test may take one of the student's functions away, to see that another calls it, and then put it back.
    def __delitem__(self, name: str) -> None:
        if name in self._answers:
            self._student.ask("delete", name)
            self.pop(name, None)
        else:
            super().__delitem__(name)

    def __setitem__(self, name: str, value: Any) -> None:
        if name in self._answers and isinstance(value, Remote):
            self._student.ask("set", name, value)
        self._copied.discard(name)
        super().__setitem__(name, value)

    def reserve(self, binds: list[str]) -> None:
        """A lecturer's cell has had its turn. If it failed to define these names, the student may not either."""
        self._reserved.update(binds)

    def hand_over(self, binds: list[str], changes: list[str]) -> None:
        """A student's cell has run: forget the copies, and the values that such a cell is meant to replace."""
        containers = [
            name for name in changes if isinstance(dict.get(self, name), list | dict | set | np.ndarray)
        ]
        self._answers.update(binds, containers)
        for name in (*self._copied, *binds, *containers):
            self.pop(name, None)
        self._copied.clear()


def serve(parent: Channel, student: Channel) -> None:
    """Take one job from the parent, and send back each step's outputs as it finishes."""
    with contextlib.suppress(Broken):
        job = parent.receive()
        student.send(job["student"])
        settle_in(job["marker"])
        shell = Shell.ready()
        shell.take_over()
        parent.send(student.receive())
        peer = Peer(student, {})
        namespace = Namespace(peer, job["imports"])
        for step in job["steps"]:
            if step["trusted"]:
                parent.send(shell.run(step["source"], namespace, job["marker"]["limits"]["output_kb"]))
                namespace.reserve(step["binds"])
            else:
                parent.send(peer.ask("run", step["source"]) if step["source"] else [])
                namespace.hand_over(step["binds"], step["changes"])
