"""Listening sockets that several web processes share evenly."""

import os
import socket
import time
from collections.abc import Iterator, Sized
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from waitress.adjustments import Adjustments

from assessments.errors import InputError

NOT_SERVING = 1_000_000
"""The load of a process that is starting or has died, so that no other waits for it."""

_GIVE_WAY_SECONDS = 0.005


def bind(host: str, port: int) -> list[socket.socket]:
    """A socket for each of the host's addresses. Connections are refused until `listen`."""
    try:
        addresses = Adjustments(host=host, port=port).listen
    except ValueError:
        raise InputError({"--host": f"{host} is not an address of this machine."}) from None
    sockets = []
    for family, kind, protocol, address in addresses:
        with _explained(address):
            sockets.append(bound := socket.socket(family, kind, protocol))
            if os.name == "posix":
                bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            if family == socket.AF_INET6:
                bound.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
            bound.bind(address)
    return sockets


def listen(sockets: list[socket.socket]) -> None:
    for bound in sockets:
        with _explained(bound.getsockname()):
            bound.listen()


@contextmanager
def _explained(address: Any) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError({"--port": f"cannot listen on {address[0]}:{address[1]} ({error.strerror})."}) from None


@dataclass(frozen=True)
class Share:
    """One process's entry in the table of loads that all the web processes can see."""

    loads: Any
    number: int

    def publish(self, load: int) -> None:
        self.loads[self.number] = load

    def is_lightest(self) -> bool:
        return bool(self.loads[self.number] <= min(self.loads))


class FairSocket(socket.socket):
    """Gives a process with fewer connections the first chance at a new one.

    Browsers keep connections open, and left to itself the kernel can hand nearly all of them to one process.
    """

    def __init__(self, shared: socket.socket, share: Share, connections: Sized) -> None:
        super().__init__(shared.family, shared.type, shared.proto, shared.detach())
        self._share, self._connections = share, connections

    def accept(self) -> tuple[socket.socket, Any]:
        self._share.publish(len(self._connections))
        if not self._share.is_lightest():
            time.sleep(_GIVE_WAY_SECONDS)
        accepted = super().accept()
        self._share.publish(len(self._connections) + 1)
        return accepted
