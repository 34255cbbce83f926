"""What a feature supplies to have a calculation run in the background."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

Inputs = dict[str, Any]


class Cancelled(Exception):
    """Raised by the progress callback when nobody wants this calculation any more."""


class Progress(Protocol):
    def __call__(self, fraction: float, message: str = "") -> None: ...


def ignore_progress(fraction: float, message: str = "") -> None:
    """The progress callback when nobody is watching."""


@dataclass(frozen=True)
class Result:
    summary: dict[str, Any] = field(default_factory=dict)
    """Small JSON, loaded with the run. PostgreSQL does not keep the order of keys: use a list where order matters."""
    arrays: Mapping[str, np.ndarray] = field(default_factory=dict)
    """Stored in blocks of rows, so that a page can read a few rows of a large table."""
    documents: Mapping[str, Any] = field(default_factory=dict)
    """Larger JSON, each loaded only when it is asked for."""


@dataclass(frozen=True)
class RunKind:
    name: str
    title: str
    version: str
    """Change it when the same inputs would give a different answer; older results then show as out of date."""
    snapshot: Callable[..., Inputs]
    """`(subject, **options)`: read from the database everything that `compute` needs."""
    compute: Callable[[Inputs, Progress], Result]
    """Uses nothing but its arguments, because it may be repeated, and on another machine."""
    fingerprint: Callable[..., object] | None = None
    """`(subject, **options)`: cheap JSON that changes whenever the snapshot would."""
    split: Callable[[Inputs], Sequence[Inputs] | None] | None = None
    """Parts that can run side by side, each laid over the inputs and given to `compute`. None means not to split."""
    combine: Callable[[Inputs, list[Result]], Result] | None = None
    on_complete: Callable[[Any, Result], None] | None = None
    """`(run, result)`: called once, in the transaction that completes the run."""

    def __post_init__(self) -> None:
        if (self.split is None) != (self.combine is None):
            raise TypeError(f"{self.name}: split and combine go together.")


KINDS: dict[str, RunKind] = {}


def register(kind: RunKind) -> RunKind:
    if kind.name in KINDS:
        raise ValueError(f"There is already a kind of run called {kind.name}.")
    KINDS[kind.name] = kind
    return kind
