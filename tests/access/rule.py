"""How each feature states, apart from its code, who may use each of its routes."""

from collections.abc import Callable
from dataclasses import dataclass

ADMINISTRATORS = frozenset({"administrator"})
STAFF = ADMINISTRATORS | {"staff"}
TEAM = STAFF | {"contractor"}
MEMBERS = TEAM | {"council"}
SIGNED_IN = MEMBERS | {"outsider"}
ANYONE = SIGNED_IN | {"anonymous"}


@dataclass(frozen=True)
class Rule:
    read: frozenset
    """Who may GET."""
    write: frozenset | None = None
    """Who may use other methods, if not the same people."""
    record: object = None
    """A model (its first current row in the demo project) or `demo -> record`, for the route's one other argument."""
    arguments: Callable | None = None
    """`demo -> dict` of the route's arguments, where `record` is not enough."""
    query: str = ""
    """A query string, in which {project} is the demo project's id."""

    def arguments_for(self, names, demo):
        given = self.arguments(demo) if self.arguments else {}
        if "project_id" in names:
            given.setdefault("project_id", demo.project.pk)
        return given | {name: self._record(demo).pk for name in set(names) - given.keys()}

    def _record(self, demo):
        if not isinstance(self.record, type):
            return self.record(demo)
        rows = self.record.objects.filter(project=demo.project).order_by("pk")
        record = (rows.active() if hasattr(rows, "active") else rows).first()
        assert record, f"The demo has no {self.record.__name__}"
        return record


def register_pages(route, record, read=TEAM, write=TEAM, without=()):
    """Rules for the standard pages of a register."""
    readers = {"list": read, "export": read, "detail": read, "history": read & TEAM}
    writers = dict.fromkeys(("add", "edit", "archive", "restore"), write)
    rules = {name: who for name, who in (readers | writers).items() if name not in without}
    return {f"{route}:{name}": Rule(who, record=record) for name, who in rules.items()}


def register_api(prefix, record, read=TEAM, write=TEAM, without=()):
    """Rules for the standard API routes of a register. Anyone may ask for a list, and gets only their own rows."""
    rules = {
        "list": Rule(SIGNED_IN, write),
        "export": Rule(SIGNED_IN),
        "detail": Rule(read, write, record),
        "history": Rule(read & TEAM, record=record),
        "restore": Rule(write, record=record),
    }
    return {f"api:{prefix}-{name}": rule for name, rule in rules.items() if name not in without}
