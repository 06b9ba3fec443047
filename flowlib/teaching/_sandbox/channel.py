"""JSON messages between processes."""

import json
import os
from typing import Any

_HEADER = 4
MAX_MESSAGE = 32 << 20


class Broken(BaseException):
    """The other process has gone, or sent nonsense. A test's `except Exception` does not catch this."""


class Channel:
    """Length-prefixed JSON over a pair of file descriptors, which it owns."""

    def __init__(self, incoming: int, outgoing: int) -> None:
        self._incoming, self._outgoing = incoming, outgoing

    def send(self, message: Any) -> None:
        body = json.dumps(message).encode()
        if len(body) > MAX_MESSAGE:
            raise ValueError("the value is too large to be marked")
        data = memoryview(len(body).to_bytes(_HEADER, "big") + body)
        try:
            while data:
                data = data[os.write(self._outgoing, data) :]
        except OSError as error:
            raise Broken from error

    def receive(self) -> Any:
        try:
            size = int.from_bytes(self._read(_HEADER), "big")
            if size > MAX_MESSAGE:
                raise Broken
            return json.loads(self._read(size))
        except (OSError, ValueError, RecursionError) as error:
            raise Broken from error

    def close(self) -> None:
        for descriptor in {self._incoming, self._outgoing}:
            os.close(descriptor)

    def _read(self, size: int) -> bytearray:
        data = bytearray()
        while len(data) < size:
            chunk = os.read(self._incoming, min(size - len(data), 1 << 18))
            if not chunk:
                raise Broken
            data += chunk
        return data
