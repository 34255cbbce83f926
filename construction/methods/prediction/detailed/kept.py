"""Worked paths, kept under a name that their inputs decide: in this process, and as arrays for a run to store."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.floating]
Key = tuple[float, ...]
Table = dict[Key, Rows]
"""One or more rows for each point."""
Arrays = Mapping[str, NDArray[np.floating]]
Whole = TypeVar("Whole")

_MOST_ASSEMBLED = 12


@lru_cache(maxsize=48)
def _in_this_process(name: str) -> Table:
    return {}


def forget() -> None:
    """As after a restart."""
    _in_this_process.cache_clear()


def _table_in(arrays: Arrays, name: str) -> Table:
    if name not in arrays:
        return {}
    index = arrays[f"{name}-index"]
    ends = index[:, -1].astype(int).tolist()
    spans = zip(index[:, :-1].tolist(), [0, *ends], ends, strict=False)
    return {tuple(key): arrays[name][start:end] for key, start, end in spans}


class KeptPaths:
    """`stored` gives those of some named arrays that an earlier run holds."""

    def __init__(self, stored: Callable[[Sequence[str]], Arrays] = lambda names: {}) -> None:
        self._stored = stored
        self._used: dict[str, Table] = defaultdict(dict)
        self._held: dict[str, Table] = {}
        self._assembled: dict[tuple[str, bytes], object] = {}
        self._loaded: set[str] = set()

    def _table(self, name: str, wanted: list[Key]) -> Table:
        """Held here too, so that a calculation with many tables cannot lose one that it is using."""
        table = self._held.setdefault(name, _in_this_process(name))
        if name not in self._loaded and any(key not in table for key in wanted):
            self._loaded.add(name)
            table |= _table_in(self._stored([name, f"{name}-index"]), name)
        return table

    def lacks(self, name: str, keys: Rows) -> NDArray[np.bool_]:
        wanted = list(map(tuple, keys.tolist()))
        table = self._table(name, wanted)
        return np.array([key not in table for key in wanted], dtype=bool)

    def rows(self, name: str, keys: Rows, work_out: Callable[[NDArray[np.intp]], Sequence[Rows]]) -> list[Rows]:
        """The rows for each of `keys`. `work_out` is given the positions of those that are not kept."""
        wanted = list(map(tuple, keys.tolist()))
        table = self._table(name, wanted)
        if missing := {key: position for position, key in enumerate(wanted) if key not in table}:
            table |= zip(missing, work_out(np.array(list(missing.values()))), strict=True)
        found = [table[key] for key in wanted]
        self._used[name] |= zip(wanted, found, strict=True)
        return found

    def assembled(self, name: str, keys: Rows, assemble: Callable[[], Whole]) -> Whole:
        """Something made from a table's rows. The last few are remembered, since each crew and trial asks again."""
        if (key := (name, keys.tobytes())) not in self._assembled:
            if len(self._assembled) >= _MOST_ASSEMBLED:
                del self._assembled[next(iter(self._assembled))]
            self._assembled[key] = assemble()
        return cast(Whole, self._assembled[key])

    def add(self, parts: Sequence[Arrays]) -> None:
        """Takes in what other processes gave as `unstored`."""
        for arrays in parts:
            for name in (name for name in arrays if f"{name}-index" in arrays):
                self._table(name, []).update(_table_in(arrays, name))

    def unstored(self) -> dict[str, NDArray[np.floating]]:
        """As arrays, each table that has been used here and that no earlier run holds in full."""
        arrays: dict[str, NDArray[np.floating]] = {}
        indexes = self._stored([f"{name}-index" for name in self._used])
        for name, table in self._used.items():
            index = indexes.get(f"{name}-index", np.empty((0, 1)))
            if table.keys() - set(map(tuple, index[:, :-1].tolist())):
                arrays[name] = np.concatenate(list(table.values()))
                arrays[f"{name}-index"] = np.column_stack([list(table), np.cumsum(list(map(len, table.values())))])
        return arrays
