"""What is settled before Django sees a request: who sent it, over what, and how long its body is."""

import json
from collections.abc import Iterable, Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings

LARGEST_REQUEST_BYTES = 640 * 1024 * 1024
CHUNK_BYTES = 1024 * 1024

Address = IPv4Address | IPv6Address


def gateway(application: WSGIApplication) -> WSGIApplication:
    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        believe_proxies(environ)
        try:
            _measure_body(environ)
        except OSError:
            return _refuse(start_response, "503 Service Unavailable", "The server could not take the whole request.")
        length = environ.get("CONTENT_LENGTH", "")
        if length.isdecimal() and int(length) > LARGEST_REQUEST_BYTES:
            return _refuse(start_response, "413 Content Too Large", "A request can be no larger than 640 MB.")
        return application(environ, start_response)

    return answer


def believe_proxies(environ: WSGIEnvironment) -> None:
    """The sender is the last address in the chain that is not one of our proxies. Anyone can forge the earlier ones."""
    chain, scheme = environ.pop("HTTP_X_FORWARDED_FOR", ""), environ.pop("HTTP_X_FORWARDED_PROTO", "")
    if settings.BEHIND_TLS:
        environ["wsgi.url_scheme"] = "https"
    if (sender := _address(environ.get("REMOTE_ADDR", ""))) is None:
        return
    if settings.TRUST_NEAREST_PROXY or _among(sender, settings.TRUSTED_PROXIES):
        if (scheme := scheme.split(",")[0].strip().lower()) in ("http", "https"):
            environ["wsgi.url_scheme"] = scheme
        for hop in map(_address, reversed(chain.split(","))):
            sender = hop or sender
            if hop is None or not _among(hop, settings.TRUSTED_PROXIES):
                break
    environ["REMOTE_ADDR"] = str(sender)


def _among(address: Address, networks: Sequence[IPv4Network | IPv6Network]) -> bool:
    return any(address in network for network in networks)


def _address(text: str) -> Address | None:
    """Some proxies add a port, and a socket that takes both kinds of address writes an IPv4 one as IPv6."""
    text = text.strip()
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return address.ipv4_mapped or address if isinstance(address, IPv6Address) else address


def _measure_body(environ: WSGIEnvironment) -> None:
    """Django would take a body that is sent in chunks, with no length, to be empty."""
    if environ.get("CONTENT_LENGTH") or "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
        return
    body = SpooledTemporaryFile(CHUNK_BYTES)  # noqa: SIM115 - it lasts as long as the request
    while body.tell() <= LARGEST_REQUEST_BYTES and (chunk := environ["wsgi.input"].read(CHUNK_BYTES)):
        body.write(chunk)
    environ["CONTENT_LENGTH"], environ["wsgi.input"] = str(body.tell()), body
    body.seek(0)


def _refuse(start_response: StartResponse, status: str, reason: str) -> list[bytes]:
    start_response(status, [("Content-Type", "application/json")])
    return [json.dumps({"detail": reason}).encode()]
