"""Requests to an outside service, each with a time limit, a size limit and a few tries."""

import time
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Self, TypeVar

import requests

from assessments.open_data.catalogue import Service

Answer = TypeVar("Answer")

PAUSE_SECONDS = 1.0
_CONNECT_SECONDS = 5
_LARGEST_REPLY = 100 * 1024 * 1024
_BUSY = {408, 429, 500, 502, 503, 504}


class ServiceError(Exception):
    def __init__(self, service: Service, reason: str, *, passing: bool = False) -> None:
        super().__init__(f"{service.title} {reason}.")
        self.passing = passing
        """Whether asking again might succeed."""


def refusal(service: Service, code: object, said: str = "") -> ServiceError:
    reason = f"answered with error {code}" + (f" ({said[:200].rstrip('.')})" if said else "")
    return ServiceError(service, reason, passing=isinstance(code, int) and code in _BUSY)


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]
    body: bytes


class Client:
    """Keeps its connections until it is closed."""

    def __init__(self, seconds: float = 20, tries: int = 3) -> None:
        self.seconds, self.tries = seconds, tries
        self._session = requests.Session()
        self._session.headers["User-Agent"] = "Roadnoise"

    @classmethod
    def for_a_page(cls) -> Self:
        """Someone is waiting."""
        return cls(seconds=12, tries=2)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def patiently(self, ask: Callable[[], Answer]) -> Answer:
        """Retries live here, not in urllib3, because ArcGIS reports being busy inside a reply that looks sound."""
        for attempt in range(self.tries - 1):
            try:
                return ask()
            except ServiceError as error:
                if not error.passing:
                    raise
                time.sleep(PAUSE_SECONDS * 3**attempt)
        return ask()

    def get(self, service: Service, path: str, query: Mapping[str, str] | None = None, byte_range: str = "") -> Reply:
        headers = {"Range": f"bytes={byte_range}", "Accept-Encoding": "identity"} if byte_range else {}
        deadline, body = time.monotonic() + 3 * self.seconds, bytearray()
        try:
            response = self._session.get(
                service.address + path,
                params=query,
                headers=headers,
                timeout=(_CONNECT_SECONDS, self.seconds),
                stream=True,
                allow_redirects=False,
            )
            with closing(response):
                for chunk in response.iter_content(16 * 1024):
                    body += chunk
                    if len(body) > _LARGEST_REPLY:
                        raise ServiceError(service, "sent far more than was asked for")
                    if time.monotonic() > deadline:
                        raise requests.Timeout
        except requests.Timeout:
            raise ServiceError(service, "did not answer in time", passing=True) from None
        except requests.RequestException:
            raise ServiceError(service, "could not be reached, or broke off", passing=True) from None
        return Reply(response.status_code, response.headers, bytes(body))
