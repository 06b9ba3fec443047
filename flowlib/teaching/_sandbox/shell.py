"""Runs cells as a Jupyter kernel would, magics and figures included, and collects their outputs."""

import ast
import base64
import builtins
import contextlib
import io
import json
import linecache
import sys
import traceback
from typing import Any, NoReturn

from IPython.core.displaypub import DisplayPublisher
from IPython.core.error import StdinNotImplementedError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from flowlib.teaching._sandbox.channel import Broken

Output = dict[str, Any]


class TooMuchOutput(BaseException):
    """Stops a cell that has passed the output limit, even inside `except Exception`."""


class _Collector:
    def __init__(self, kilobytes: float) -> None:
        self.outputs: list[Output] = []
        self._kilobytes, self._used = kilobytes, 0

    def spend(self, size: int) -> None:
        self._used += size
        if self._used > self._kilobytes * 1024:
            raise TooMuchOutput(f"The cell was stopped after {self._kilobytes:g} kB of output.")

    def write(self, name: str, text: str) -> None:
        self.spend(len(text))
        if not self.outputs or self.outputs[-1].get("name") != name:
            self.spend(64)
            self.outputs.append({"output_type": "stream", "name": name, "text": []})
        self.outputs[-1]["text"].append(text)

    def show(self, kind: str, data: dict[str, Any]) -> None:
        text = json.dumps(
            data, default=lambda v: base64.b64encode(v).decode() if isinstance(v, bytes) else str(v)
        )
        self.spend(len(text))
        self.outputs.append({"output_type": kind, "data": json.loads(text)})

    def finished(self) -> list[Output]:
        return [{**each, "text": "".join(each["text"])} if "text" in each else each for each in self.outputs]


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, shell: "Shell", name: str) -> None:
        self._shell, self._name = shell, name

    def write(self, text: str) -> int:
        self._shell.collector.write(self._name, str(text))
        return len(text)


class _Publisher(DisplayPublisher):
    def publish(self, data: Any, *_: Any, **__: Any) -> None:  # type: ignore[override]
        Shell.instance().collector.show("display_data", data)

    def clear_output(self, wait: bool = False) -> None:
        Shell.instance().collector.outputs.clear()


class Shell(InteractiveShell):
    """IPython without a terminal, a history file or an event loop."""

    collector = _Collector(float("inf"))

    @classmethod
    def ready(cls) -> "Shell":
        """The one shell of this process."""
        config = Config({"HistoryManager": {"enabled": False}})
        config.DisplayFormatter.active_types = [
            "text/plain",
            "text/markdown",
            "text/latex",
            "image/png",
            "image/jpeg",
        ]
        return cls.instance(config=config, display_pub_class=_Publisher)

    def init_virtualenv(self) -> None:
        """The import path is already the grader's own."""

    def enable_gui(self, gui: str | None = None) -> None:
        """Figures are always drawn as still pictures."""

    def ask_exit(self) -> NoReturn:
        raise SystemExit

    def system_piped(self, cmd: str) -> NoReturn:
        raise PermissionError("Shell commands are not run while a notebook is marked.")

    system = getoutput = system_piped  # type: ignore[assignment]

    def take_over(self) -> None:
        """Route this process's printing into cell outputs, and refuse its questions."""
        sys.stdout, sys.stderr = _Stream(self, "stdout"), _Stream(self, "stderr")
        vars(builtins).update(input=_no_keyboard, get_ipython=self.get_ipython)

    def run(self, source: str, namespace: dict[str, Any], output_kb: float) -> list[Output]:
        """Run one cell. An error becomes its last output."""
        self.collector = collector = _Collector(output_kb)
        self.execution_count += 1
        try:
            self._execute(source, namespace)
            self.events.trigger("post_execute")  # draws open figures
        except Broken:
            raise
        except BaseException as error:
            collector.outputs.append(_describe(error))
        self.collector = _Collector(output_kb)  # what a function prints when a test calls it is not kept
        return collector.finished()

    def _execute(self, source: str, namespace: dict[str, Any]) -> None:
        name = f"<cell {self.execution_count}>"
        try:
            tree = ast.parse(source, name)
        except SyntaxError:
            source = self.transform_cell(source)
            tree = ast.parse(source, name)
        linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
        last = tree.body[-1] if tree.body and not source.rstrip().endswith(";") else None
        if isinstance(last, ast.Expr):
            tree.body.pop()
        exec(compile(tree, name, "exec"), namespace)
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), name, "eval"), namespace)
            if value is not None:
                namespace["_"] = value
                if data := self.display_formatter.format(value)[0]:  # type: ignore[union-attr]
                    self.collector.show("execute_result", data)


def _no_keyboard(prompt: object = "") -> NoReturn:
    raise StdinNotImplementedError("input() has nobody to answer it while a notebook is marked.")


def _describe(error: BaseException) -> Output:
    """An error output. The traceback points at lines as IPython's does, and ends where the error arose."""
    name, message = type(error).__name__, ""
    with contextlib.suppress(Exception):
        message = str(error)[:2000]
    frames = traceback.extract_tb(error.__traceback__)[2:]
    shown = [frame for frame in frames[:-1] if frame.filename.startswith("<cell")][-10:] + frames[-1:]
    lines = [f"In {frame.name}\n----> {frame.lineno} {frame.line}" for frame in shown]
    if hasattr(type(error), "_render_traceback_"):  # it has asked for no traceback
        lines = []
    return {
        "output_type": "error",
        "ename": name,
        "evalue": message,
        "traceback": [*lines, f"{name}: {message}"],
    }
