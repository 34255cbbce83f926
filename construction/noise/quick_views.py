"""The quick calculator's page. Everything is in its address, so a link reproduces the calculation."""

from typing import Any

from django import forms
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render

from assessments.calculator_kit.forms import fields_for
from assessments.calculator_kit.spec import parse
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.errors import InputError
from assessments.projects.access import Request, signed_in
from assessments.registers.forms import PlainForm
from construction.calculators.construction_noise import CALCULATOR, ConstructionNoiseInput, NoiseItem
from construction.methods.equipment.library import KINDS, LIBRARY
from construction.noise.quick import Quick

MOST_MACHINES = 40
OWN = "own"
_UNUSED = {
    "stationary": ("traverse_m", "vehicles_per_hour", "speed_kmh"),
    "slow": ("vehicles_per_hour", "speed_kmh"),
    "fast": ("traverse_m", "quantity", "on_time_pct"),
}
_ONLY_FOR_OWN = ("name", "source", "lp10_db", "lw_db", "lafmax10_db")


def _machine_choices() -> list[Any]:
    usable = [entry for entry in LIBRARY.values() if entry.lp10_db is not None and not entry.specific]
    groups = [
        (label, [(entry.key, f"{entry.label}: {entry.lp10_db:g} dB") for entry in usable if entry.kind == kind])
        for kind, label in KINDS.items()
    ]
    return [("", "Choose a machine…"), (OWN, "Your own equipment"), *(group for group in groups if group[1])]


class MachineForm(PlainForm):
    machine = forms.ChoiceField(choices=_machine_choices)

    def __init__(self, data: QueryDict | None, number: int) -> None:
        super().__init__(data, prefix=f"m{number}")
        self.fields |= fields_for(NoiseItem)
        self.number = number
        self.fields["name"].label = "Name"

    def clean(self) -> None:
        machine = self.cleaned_data.get("machine")
        unused = (*_UNUSED[self.cleaned_data.get("motion") or "stationary"], *_ONLY_FOR_OWN * (machine != OWN))
        for name in unused:
            self.errors.pop(name, None)
        if self.errors:
            return
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        given = {name: value for name, value in given.items() if name not in ("machine", *unused)}
        if entry := LIBRARY.get(machine or ""):
            given |= {"name": entry.name, "lp10_db": entry.lp10_db, "lafmax10_db": entry.lafmax10_db}
            given["source"] = entry.level_source
        try:
            self.item = parse(NoiseItem, given)
        except InputError as error:
            for name, messages in error.errors.items():
                self.add_error(name if name in self.fields else None, messages)


class ReceiverForm(PlainForm):
    use = forms.ChoiceField(
        label="Receiver",
        choices={"residential": "Home, school, marae or hospital", "commercial": "Commercial or industrial"},
    )
    duration_days = forms.IntegerField(
        label="Duration of the works (days)",
        min_value=1,
        max_value=36_500,
        help_text="From the first to the last day of all the works that affect them.",
    )


def _rows(query: QueryDict) -> list[dict[str, str]]:
    """What was entered for each machine, leaving out rows that were removed or never filled in."""
    rows = [
        {name.removeprefix(f"m{n}-"): str(query[name]) for name in query if name.startswith(f"m{n}-") and query[name]}
        for n in range(1, MOST_MACHINES + 1)
        if query.get("remove") != str(n)
    ]
    return [row for row in rows if row.get("machine") or row.get("distance_m")]


def _query(rows: list[dict[str, Any]], asked: QueryDict) -> QueryDict:
    query = QueryDict(mutable=True)
    query.update({"use": asked.get("use", "residential"), "duration_days": asked.get("duration_days", "30")})
    for number, row in enumerate(rows, 1):
        usual = {"motion": "stationary", "quantity": 1, "on_time_pct": 100, "screening_db": 0}
        query.update({f"m{number}-{name}": str(value) for name, value in (usual | row).items()})
    return query


@signed_in
def calculator(request: Request) -> HttpResponse:
    rows = _rows(request.GET)
    query = _query(rows, request.GET)
    if "remove" in request.GET:
        return redirect(f"{request.path}?{query.urlencode()}")
    machines = [MachineForm(query, number) for number in range(1, len(rows) + 1)]
    receiver, quick, refusal = ReceiverForm(query), None, ""
    valid = all([form.is_valid() for form in (receiver, *machines)])  # noqa: C419 (every form shows its errors)
    if valid and machines:
        quick = Quick(ConstructionNoiseInput(items=[form.item for form in machines]), **receiver.cleaned_data)
        try:
            quick.result  # noqa: B018
        except InputError as error:
            quick, refusal = None, str(error)
    if quick and request.GET.get("export") == "xlsx":
        link = request.build_absolute_uri(f"{request.path}?{query.urlencode()}")
        return download(quick.workbook(link), "Construction noise calculation.xlsx")
    if quick and request.GET.get("export") == "pdf":
        return download(to_pdf(quick.document()), "Construction noise calculation.pdf")
    if len(machines) < MOST_MACHINES:
        machines.append(MachineForm(None, len(machines) + 1))
    example = _query([item | {"machine": OWN} for item in CALCULATOR.example["items"]], QueryDict())
    context = {
        "calculator": CALCULATOR,
        "machines": machines,
        "receiver": receiver,
        "quick": quick,
        "has_errors": not valid or refusal,
        "refusal": refusal,
        "query": query.urlencode(),
        "example": example.urlencode(),
    }
    return render(request, "construction/noise/calculator.html", context)
