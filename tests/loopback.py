"""Fails any test that tries to reach another machine, and stops the attempt before a name is looked up."""

import ipaddress
import socket
import sys

import pytest

__all__ = ["stays_on_loopback"]

OWN_NAMES = {"", "localhost", socket.gethostname()}
attempts = []


def is_local(host):
    host = host.decode() if isinstance(host, bytes) else host or ""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host in OWN_NAMES
    return address.is_loopback or address.is_unspecified


def watch(event, arguments):
    if event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    elif event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if not is_local(host):
        attempts.append(host)
        raise PermissionError(f"Tests may reach only this machine, not {host}.")


sys.addaudithook(watch)


@pytest.fixture(autouse=True)
def stays_on_loopback():
    """The refusal alone would not do: the product catches it, and reports a service that is down."""
    yield
    tried, attempts[:] = attempts[:], []
    assert not tried, f"The test tried to leave this machine: {tried}"
