"""A large file on a web server, read in pieces as though it were on disk."""

import io
import re

from assessments.open_data.catalogue import Service
from assessments.open_data.web import Client, Reply, ServiceError, refusal

_PIECE = 128 * 1024
_MOST_PIECES_KEPT = 256
# A bucket that cannot be listed answers 403 for a file that it does not have.
_ABSENT = (403, 404)


class RemoteFile:
    """Used in place of GDAL's own client, so that elevation has the same limits, proxy and errors as the rest."""

    def __init__(self, client: Client, service: Service, name: str) -> None:
        self.client, self.service, self.name = client, service, name
        self.size = 0
        self.failure: ServiceError | None = None
        """Kept for the caller, because an exception cannot pass through GDAL."""
        self._pieces: dict[int, bytes] = {}
        client.patiently(lambda: self._download(0, 0))

    def open(self, path: str, mode: str = "rb") -> io.RawIOBase:
        if path != self.name:
            raise FileNotFoundError(path)
        return _Reader(self)

    def between(self, start: int, stop: int) -> bytes:
        if self.failure or start >= (stop := min(stop, self.size)):
            return b""
        wanted = range(start // _PIECE, (stop - 1) // _PIECE + 1)
        if not self._pieces.keys() >= set(wanted) and len(self._pieces) > _MOST_PIECES_KEPT:
            self._pieces.clear()
        if missing := [piece for piece in wanted if piece not in self._pieces]:
            try:
                self.client.patiently(lambda: self._download(missing[0], missing[-1]))
            except ServiceError as error:
                self.failure = error
                return b""
        offset = wanted[0] * _PIECE
        return b"".join(self._pieces[piece] for piece in wanted)[start - offset : stop - offset]

    def _download(self, first: int, last: int) -> None:
        start, stop = first * _PIECE, min((last + 1) * _PIECE, self.size or _PIECE)
        reply = self.client.get(self.service, f"/{self.name}", byte_range=f"{start}-{stop - 1}")
        if reply.status in _ABSENT and not self.size:
            return
        if reply.status not in (200, 206):
            raise refusal(self.service, reply.status)
        given_start, size = _place_in_file(reply)
        if given_start not in (0, start) or given_start + len(reply.body) < min(stop, size) or not size:
            raise ServiceError(self.service, "sent only part of what was asked for", passing=True)
        self.size = size
        for offset in range(0, len(reply.body), _PIECE):
            self._pieces[(given_start + offset) // _PIECE] = reply.body[offset : offset + _PIECE]


def _place_in_file(reply: Reply) -> tuple[int, int]:
    """Where the reply starts, and the size of the whole file."""
    if reply.status == 200:
        return 0, len(reply.body)
    found = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", reply.headers.get("Content-Range", ""))
    return (int(found[1]), int(found[2])) if found else (0, 0)


class _Reader(io.RawIOBase):
    def __init__(self, file: RemoteFile) -> None:
        self._file, self._at = file, 0

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._at = offset + {io.SEEK_SET: 0, io.SEEK_CUR: self._at, io.SEEK_END: self._file.size}[whence]
        return self._at

    def read(self, size: int = -1) -> bytes:
        data = self._file.between(self._at, self._file.size if size < 0 else self._at + size)
        self._at += len(data)
        return data
