"""Finds calculators and readers by name, importing only the one that is asked for."""

import pkgutil
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from typing import Generic, TypeVar

Entry = TypeVar("Entry")


class Catalogue(Mapping[str, Entry], Generic[Entry]):
    """Maps `some-name` to `attribute` of the module `some_name` in any of `packages`."""

    def __init__(self, packages: Sequence[str], attribute: str) -> None:
        self._attribute = attribute
        self._modules = {
            module.name.replace("_", "-"): f"{package}.{module.name}"
            for package in packages
            for module in pkgutil.iter_modules(import_module(package).__path__)
            if not module.name.startswith("_")
        }

    def __getitem__(self, name: str) -> Entry:
        return getattr(import_module(self._modules[name]), self._attribute)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._modules))

    def __len__(self) -> int:
        return len(self._modules)
