"""The student's process: it runs the cells that it is sent and hands over variables on request."""

import contextlib

from flowlib.teaching._sandbox.channel import Broken, Channel
from flowlib.teaching._sandbox.confine import settle_in
from flowlib.teaching._sandbox.remote import OBJECT_OPERATIONS, Peer
from flowlib.teaching._sandbox.shell import Shell


def serve(marker: Channel) -> None:
    """Work for the marker's process until it hangs up."""
    with contextlib.suppress(Broken):
        terms = marker.receive()
        settle_in(terms)
        shell = Shell.ready()
        shell.take_over()
        variables = shell.user_ns
        operations = {
            "run": lambda source: shell.run(source, variables, terms["limits"]["output_kb"]),
            "get": variables.__getitem__,
            "set": variables.__setitem__,
            "delete": variables.__delitem__,
        }
        marker.send("ready")
        Peer(marker, operations | OBJECT_OPERATIONS).serve()
