"""The pages for a project's limits and its traffic diversions."""

from typing import cast

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from assessments.accounts.roles import STAFF, TEAM
from assessments.methods.decibels import whole_db
from assessments.projects.access import Request, project_view
from assessments.records import history
from assessments.records.columns import Column
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context, Register
from assessments.site.forms import DrawnForm
from construction.noise import maps
from construction.noise.criteria import agreed_limits, criteria_of, rules_of
from construction.noise.diversions import Effect
from construction.noise.limit_tables import limit_tables
from construction.noise.models import AgreedLimit, CriteriaSet, Diversion, NoiseRules
from construction.noise.wording import respite_rule

RESPITE_FIELDS = ("most_nights", "nights_off", "disturbed_above_db")
METHOD_FIELDS = ("method", "soft_ground_pct", "temperature_c", "humidity_pct")
RULE_FIELDS = ["criteria_set", "force_long_term", *RESPITE_FIELDS, *METHOD_FIELDS]
LIMIT_FIELDS = ["use", "days", "hours", "laeq_db", "background_db", "lafmax_db", "receivers", "reason"]
TRAFFIC_FIELDS = ("usual_per_hour", "usual_heavy_pct", "diverted_per_hour", "diverted_heavy_pct", "speed_kmh")
DIVERSION_FIELDS = ["name", "geometry", "width_m", "start_date", "end_date", *TRAFFIC_FIELDS]


class NoiseRulesForm(RecordForm):
    sections = {
        "Respite from night work": RESPITE_FIELDS,
        "The method, and the detailed method's ground and weather": METHOD_FIELDS,
    }

    class Meta:
        model = NoiseRules
        fields = RULE_FIELDS

    def adjust(self) -> None:
        self.fields["temperature_c"].required = self.fields["humidity_pct"].required = False
        offered = CriteriaSet.objects.filter(Q(archived_at=None) | Q(pk=self.instance.criteria_set_id))
        field = cast(forms.ModelChoiceField, self.fields["criteria_set"])
        field.queryset, field.empty_label = offered, "The construction guide's table 1"

    def clean(self) -> None:
        super().clean()
        for name in ("temperature_c", "humidity_pct"):
            if name not in self.errors and self.cleaned_data.get(name) is None:
                self.cleaned_data[name] = getattr(NoiseRules(), name)


class AgreedLimitForm(RecordForm):
    class Meta:
        model = AgreedLimit
        fields = LIMIT_FIELDS
        widgets = {"receivers": forms.SelectMultiple({"size": 8})}


class DiversionForm(DrawnForm):
    sections = {"Traffic at night": TRAFFIC_FIELDS}

    class Meta:
        model = Diversion
        fields = DIVERSION_FIELDS


class AgreedLimits(Register):
    model, form = AgreedLimit, AgreedLimitForm
    columns = [Column("When", str), "use", Column("Limit", lambda limit: limit.in_words), "reason"]
    intro = "Limits that a condition sets, or that were agreed with the council, in place of the guideline limits."
    empty = "Add one where a condition or an agreement with the council changes a guideline limit."
    list_template = "construction/noise/agreed_limits.html"


class Diversions(Register):
    model, form = Diversion, DiversionForm
    columns = [
        *("name", "start_date", "end_date", "diverted_per_hour"),
        Column("Rise at 10 m (dB)", lambda diversion: whole_db(Effect(diversion).rise_db), numeric=True),
    ]
    detail_columns = [name for name in DIVERSION_FIELDS if name != "geometry"]
    intro = "How much louder the night becomes along a detour while the highway is closed."
    empty = "Add one for each closure: draw the detour, and give the usual and the diverted traffic."
    detail_template = "construction/noise/diversion.html"

    def detail_context(self, request: Request, record: Diversion) -> Context:
        effect = Effect(record)
        return {"effect": effect, "map": maps.diversion_map(effect)}


@project_view(TEAM, write=STAFF)
def criteria_page(request: Request) -> HttpResponse:
    project = request.project
    form = NoiseRulesForm(
        request.POST if request.method == "POST" else None, instance=rules_of(project), project=project
    )
    if form.attempt(form.save):
        messages.success(request, "Saved the noise rules.")
        return redirect(form.instance)
    criteria = criteria_of(project)
    context = {
        "form": form,
        "can_write": request.role in STAFF and not project.archived_at,
        "criteria": criteria,
        "respite": respite_rule(criteria.respite),
        "agreed": agreed_limits(project).prefetch_related("receivers"),
        "tables": limit_tables(criteria),
    }
    return render(request, "construction/noise/criteria.html", context)


@project_view(TEAM)
def rules_history(request: Request) -> HttpResponse:
    rules = get_object_or_404(NoiseRules, project=request.project)
    return render(
        request, "assessments/registers/history.html", {"record": rules, "revisions": history.revisions(rules)}
    )
