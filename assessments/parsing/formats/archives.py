"""Zip and gzip files, unpacked in memory within limits. Names inside them are never used as paths."""

import gzip
import io
import lzma
import zipfile
import zlib

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable

_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, NotImplementedError)
_DAMAGED = "The file is damaged or cut short. Save or download it again."
_TOO_BIG = f"The file unpacks to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB. Split it, or cut it down."


class Archive:
    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _FAULTS:
            raise Unreadable(_DAMAGED) from None
        members = self._zip.infolist()
        if len(members) > limits.ARCHIVE_MEMBERS:
            raise Unreadable(f"The zip file holds more than {limits.ARCHIVE_MEMBERS:,} files.")
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            raise Unreadable(_TOO_BIG)
        if any(member.flag_bits & 1 for member in members):
            raise Unreadable("The zip file is protected by a password. Zip it again without one.")
        self.names = [
            member.filename
            for member in members
            if member.file_size and not member.filename.rpartition("/")[2].startswith((".", "~$"))
        ]

    def ending(self, *suffixes: str) -> list[str]:
        return [name for name in self.names if name.lower().endswith(suffixes)]

    def read(self, name: str) -> bytes:
        try:
            with self._zip.open(name) as member:
                return member.read(self._zip.getinfo(name).file_size)
        except _FAULTS:
            raise Unreadable(_DAMAGED) from None


def gunzip(data: bytes) -> bytes:
    unpacked = io.BytesIO()
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            while chunk := stream.read(limits.MEGABYTE):
                unpacked.write(chunk)
                if unpacked.tell() > limits.UNPACKED_BYTES:
                    raise Unreadable(_TOO_BIG)
    except _FAULTS:
        raise Unreadable(_DAMAGED) from None
    return unpacked.getvalue()
