"""Quick calculator pages with a plot, and the page that turns an FWD history into the calculator's input."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from assessments.calculator_kit.forms import CalculatorForm
from assessments.calculator_kit.spec import Calculator, parse
from assessments.calculator_kit.views import page_context
from assessments.documents.responses import svg
from assessments.projects.access import Request, signed_in
from construction.calculators import airblast, ground_borne_noise, vibration
from construction.methods.vibration import criteria, equations, fwd
from construction.methods.vibration.sound import ground_borne_warnings
from construction.methods.vibration.sources import SOURCES
from construction.plant.forms import reveals
from construction.vibration import plots
from construction.vibration.forms import FwdHistoryForm

_VIBRATION_ORDER = [
    *("source", "distance_m", "sensor_distances_m", "sensor_ppv_mm_s", "test_energy_j", "energy_j"),
    *(*vibration.DROP_FIELDS, "drums", *vibration.COMPACTION_FIELDS, *vibration.SOURCE_FIELDS["measured"]),
    *("drum_width_m", "toe_depth_m", "kp", "charge_kg", "phase", "exceedance_pct"),
]


def _vibration_plot(given: vibration.VibrationInput) -> bytes:
    source, ground, _ = vibration.source_and_ground(given)
    limit = given.limit_mm_s or criteria.BUILDING_CATEGORY_A_MM_S
    name = "Limit to meet" if given.limit_mm_s else "Category A for buildings"
    return plots.against_distance(
        partial(source.ppv, ground=ground),
        given.distance_m,
        {f"{name}, {limit:g} mm/s": limit},
        "Vibration on open ground (mm/s ppv)",
        lambda distance_m: not source.distance_warnings(distance_m),
    )


def _fit_plot(given: Any) -> bytes:
    if given.source != "fwd":
        raise Http404
    return plots.fwd_fit(given.sensor_distances_m, given.sensor_ppv_mm_s, given.test_energy_j)


def _airblast_plot(given: airblast.AirblastInput) -> bytes:
    level = partial(equations.airblast_db, charge_kg=given.charge_kg, site_constant=given.site_constant)
    limits = {f"Category {name}, {db:g} dB": db for name, db in zip("AB", criteria.AIRBLAST_LIMITS_DB, strict=True)}
    return plots.against_distance(level, given.distance_m, limits, "Airblast (dB LZpeak)")


def _ground_borne_plot(given: ground_borne_noise.GroundBorneInput) -> bytes:
    night, day = criteria.GROUND_BORNE_LIMITS_DB["night"], criteria.GROUND_BORNE_LIMITS_DB["day"]
    limits = {
        f"Night A, {night.a:g} dB": night.a,
        f"Night B and day A, {day.a:g} dB": day.a,
        f"Day B, {day.b:g} dB": day.b,
    }
    return plots.against_distance(
        equations.ground_borne_noise_db,
        given.distance_m,
        limits,
        "Level in the room (dB)",
        lambda distance_m: not ground_borne_warnings(distance_m),
    )


_PLOTS: dict[str, tuple[Calculator[Any, Any], Callable[[Any], bytes]]] = {
    "vibration": (vibration.CALCULATOR, _vibration_plot),
    "fwd-fit": (vibration.CALCULATOR, _fit_plot),
    "airblast": (airblast.CALCULATOR, _airblast_plot),
    "ground-borne-noise": (ground_borne_noise.CALCULATOR, _ground_borne_plot),
}


@signed_in
def plot(request: Request, name: str) -> HttpResponse:
    """Takes the same query as the calculator's page; with none, its example."""
    if name not in _PLOTS:
        raise Http404
    calculator, draw = _PLOTS[name]
    form = CalculatorForm(calculator, request.GET)
    if form.is_bound and form.calculate() is None:
        raise Http404
    return svg(draw(parse(calculator.input, form.given() if form.is_bound else calculator.example)))


@signed_in
def calculator_page(request: Request, name: str) -> HttpResponse:
    form = CalculatorForm(_PLOTS[name][0], request.GET)
    if name == "vibration":
        chance = {key: (["exceedance_pct"] if source.uses_probability else []) for key, source in SOURCES.items()}
        reveals(form.fields["source"], {key: [*used, *chance[key]] for key, used in vibration.SOURCE_FIELDS.items()})
        form.order_fields(_VIBRATION_ORDER)
    context = page_context(form, form.calculate()) | {"name": name}
    return render(request, "construction/vibration/calculator.html", context)


@signed_in
def fwd_history_page(request: Request) -> HttpResponse:
    form = FwdHistoryForm(request.POST, request.FILES) if request.method == "POST" else FwdHistoryForm()
    if query := form.attempt(partial(_calculator_query, form)):
        for problem in form.cleaned_data["history"].problems:
            messages.info(request, str(problem))
        return redirect(reverse("vibration-calculators:vibration", query=query, fragment="result"))
    return render(request, "construction/vibration/fwd_history.html", {"form": form})


def _calculator_query(form: FwdHistoryForm) -> dict[str, Any]:
    given = dict(form.cleaned_data)
    sensors = given.pop("history").summary
    fwd.fit(sensors["sensor_distances_m"], sensors["sensor_ppv_mm_s"], given["test_energy_j"])
    return {"source": "fwd", **given, **{name: ", ".join(map(str, values)) for name, values in sensors.items()}}
