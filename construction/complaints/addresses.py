"""Matching a typed address to one of the project's receivers."""

from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.methods.addresses import comparable


class AddressBook:
    def __init__(self, project: Project) -> None:
        self._found: dict[str, list[int]] = {}
        for pk, label in Receiver.objects.active().filter(project=project).values_list("pk", "label"):
            self._found.setdefault(comparable(label), []).append(pk)

    def receiver_at(self, address: str) -> int | None:
        """The one receiver at that address. A near miss is no match, and nor is one of several."""
        matches = self._found.get(comparable(address), []) if address else []
        return matches[0] if len(matches) == 1 else None
