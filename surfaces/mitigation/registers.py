from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from assessments.issuing.models import Revision
from assessments.issuing.registers import REFERENCE, STATUS, ReviewRegister
from assessments.maps.layers import Map
from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context, Register
from assessments.runs import services as runs
from surfaces.mitigation import forms, services, treatments, wording
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.models import Appraisal, AssessmentArea, BuildingTreatment, RoadReport
from surfaces.mitigation.report.outline import STATEMENT
from surfaces.mitigation.runs import OPTION_LEVELS
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.runs import ROAD_NOISE
from surfaces.scenarios.wording import verdict


def _state(found: Findings) -> Context:
    """What is out of date, and whatever is being calculated to mend that."""
    latest = runs.latest_by_subject(ROAD_NOISE, found.scenarios, complete=False).values()
    every = [run for run in (runs.latest(OPTION_LEVELS, found.appraisal), *latest) if run]
    unfinished = next((run for run in every if run.is_active), None) or next((run for run in every if run.error), None)
    return {"found": found, "appraisal": found.appraisal, "run": unfinished if found.behind else None}


def _map(title: str, record: Appraisal | AssessmentArea) -> Map:
    return Map(title, [], reverse(f"{record.route}:map-data", args=[record.project_id, record.pk]))


class Appraisals(Register[Appraisal]):
    model, form = Appraisal, forms.AppraisalForm
    columns = ["do_minimum", "do_nothing", "preferred"]
    detail_columns = [*forms.SCENARIOS, *forms.PRICES[:3], *forms.WHOLE_OF_LIFE, "criteria"]
    related = [*forms.SCENARIOS, "preferred", "project"]
    intro = (
        "Says whether NZS 6806 applies, groups the homes that need mitigation, and sets each group's options side by "
        "side for the team to score and choose. The report is drafted from it."
    )
    list_template = "surfaces/mitigation/list.html"
    detail_template = "surfaces/mitigation/appraisal.html"
    form_template = "surfaces/choice/form.html"

    def list_page(self, request: Request) -> HttpResponse:
        """Most projects have just one."""
        current = list(self.rows(request).active()[:2])
        return redirect(current[0]) if len(current) == 1 and not request.GET else super().list_page(request)

    def list_context(self, request: Request, rows: RecordQuerySet[Appraisal]) -> Context:
        return {"has_minimum": Scenario.objects.active_in(request.project).filter(kind="do-minimum").exists()}

    def save(self, request: Request, form: RecordForm) -> Appraisal:
        appraisal: Appraisal = form.save()
        services.update(appraisal, request.user)
        return appraisal

    def detail_context(self, request: Request, record: Appraisal) -> Context:
        found = Findings(record)
        offers = treatments.offers(found)
        return _state(found) | {
            "verdict": found.applicability and verdict(found.applicability),
            "answer": wording.recommendation(found),
            "outcome": wording.outcome(found),
            "areas": [(area, area.chosen and wording.works(area.chosen.items)) for area in found.areas],
            "map": _map("Assessment areas", record),
            "offers": [offer for offer in offers if found.is_decided or offer.record],
            "treatment": wording.treatment(found.category_c),
            "progress": treatments.progress(offers),
            "unoffered": sum(offer.stage == "Not yet offered" for offer in offers if offer.ppf),
            "offers_form": forms.OffersForm(),
            "report": RoadReport(appraisal=record).duplicate_of(),
        }


class Areas(Register[AssessmentArea]):
    model, form = AssessmentArea, forms.AreaForm
    columns = ["name", "appraisal", "chosen", "chosen_by", "chosen_on"]
    detail_columns = [*columns, "reason", "scored_by", Column("Geometry (WKT)", lambda area: area.geometry)]
    related = ["appraisal__do_minimum", "chosen__scenario"]
    empty = "Open the mitigation appraisal, which proposes them."
    detail_template = "surfaces/mitigation/area.html"

    def save(self, request: Request, form: RecordForm) -> AssessmentArea:
        area: AssessmentArea = form.save()
        services.update(area.appraisal, request.user)
        return area

    def archive(self, request: Request, pk: int) -> HttpResponse:
        response = super().archive(request, pk)
        services.update(get_object_or_404(self.rows(request), pk=pk).appraisal, request.user)
        return response

    def detail_context(self, request: Request, record: AssessmentArea) -> Context:
        found = Findings(record.appraisal)
        if (area := found.area(record.pk)) is None:
            return {"appraisal": record.appraisal}
        return _state(found) | {
            "area": area,
            "headline": wording.area_headline(area),
            "choice": f"{wording.choice(area)} {wording.shortfall(area)}",
            "figures": wording.option_rows(area),
            "scale": wording.SCALE,
            "prices": wording.money_basis(record.appraisal),
            "in_brackets": wording.IN_BRACKETS if found.minimum and found.minimum.judged.has_2014 else "",
            "form": forms.MatrixForm(None, area),
            "left_out": record.options.exclude(archived_at=None).filter(scenario__archived_at=None),
            "map": _map(record.name, record),
        }

    def score(self, request: Request, pk: int) -> HttpResponse:
        """Saves the matrix and any choice, and leaves out or puts back the option that a button names."""
        record = get_object_or_404(self.rows(request), pk=pk)
        record.check_editable()
        area = Findings(record.appraisal).area(pk)
        assert area is not None
        form, options = forms.MatrixForm(request.POST, area), {str(each.pk): each for each in record.options.all()}
        toggled = options.get(request.POST.get("toggle", ""))

        def save() -> AssessmentArea:
            saved = form.save(request.user)
            if toggled:
                option = saved.options.get(pk=toggled.pk)
                option.restore() if option.archived_at else option.archive()
                services.update(saved.appraisal, request.user)
            return saved

        if not (saved := form.attempt(save)):
            context = self.detail_context(request, record) | {"record": record, "form": form}
            return self.show(request, self.detail_template, **context)
        messages.success(request, f"Saved {saved}.")
        return redirect(saved.appraisal if form.cleaned_data["option"] and not toggled else saved)


class Treatments(Register[BuildingTreatment]):
    model, form = BuildingTreatment, forms.TreatmentForm
    columns = ["receiver", "offered_on", "answer", "completed_on"]
    related = ["receiver", "appraisal__do_minimum"]
    empty = "The mitigation appraisal lists the buildings that need an offer."

    def add_page(self, request: Request) -> HttpResponse:
        return self._back(request, super().add_page(request))

    def edit_page(self, request: Request, pk: int) -> HttpResponse:
        return self._back(request, super().edit_page(request, pk))

    def _back(self, request: Request, response: HttpResponse) -> HttpResponse:
        if request.method != "POST" or response.status_code != 302 or "another" in request.POST:
            return response
        address = [request.project.pk, int(request.POST["appraisal"])]
        return redirect(reverse("appraisals:detail", args=address, fragment="treatment"))


class RoadReports(ReviewRegister):
    model, form = RoadReport, forms.ReportForm
    columns = [REFERENCE, "title", STATUS, "issued_at"]
    detail_columns = [*columns, "issued_by", Column("Reviewer", lambda row: row.reviewer if row.is_signed else "")]
    search = ()
    intro = "Whether NZS 6806 applies, the noise at each PPF, and the mitigation that is recommended."
    list_template = "surfaces/mitigation/reports.html"
    detail_template = "surfaces/mitigation/report.html"

    def add_page(self, request: Request) -> HttpResponse:
        appraisals = {str(each.pk): each for each in Appraisal.objects.active_in(request.project)}
        if not (appraisal := appraisals.get(request.POST.get("appraisal", ""))):
            return redirect("appraisals:list", request.project.pk)
        return redirect(services.draft_report(appraisal, request.user))

    def detail_context(self, request: Request, record: Revision) -> Context:
        return {**super().detail_context(request, record), "sign_url": record.url_to("sign")}

    def sign(self, request: Request, pk: int) -> HttpResponse:
        report = get_object_or_404(self.rows(request), pk=pk)
        posted = request.POST if request.method == "POST" else None
        form = forms.SignOffForm(posted, initial={"version": report.version, "reviewer": report.reviewer})
        if form.attempt(lambda: services.sign_off(report, request.user, **form.cleaned_data)):
            messages.success(
                request, "Signed off. Any change to the wording or the figures will need a fresh sign-off."
            )
            return redirect(report)
        return self.show(request, "surfaces/mitigation/sign.html", record=report, form=form, statement=STATEMENT)
