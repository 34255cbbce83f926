import django_filters
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.safestring import mark_safe

from assessments.documents.model import Document
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.documents.screen import to_html
from assessments.methods.counting import counted
from assessments.projects.access import Request, chosen_in_query
from assessments.records.columns import Column
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Context, Register
from construction.activities.models import Activity
from construction.neighbours import letters, services
from construction.neighbours.forms import CommunicationForm, DeliveryForm, LetterForm
from construction.neighbours.letter_page import letter_to
from construction.neighbours.models import Communication, Letter
from construction.predictions import services as predictions


def letters_pdf(letter: Letter, query: QueryDict) -> HttpResponse:
    part = query.get("part", "1")[:6]
    drop = letters.letter_drop(letter, query.get("only_untold") in ("true", "1"), int(part) if part.isdecimal() else 0)
    return download(to_pdf(drop), f"Letters {letter.activity}{'' if part == '1' else f' part {part}'}.pdf")


class Letters(Register):
    model = Letter
    form = LetterForm
    columns = ["activity", "dated", "site_contact", "agency_contact"]
    related = ["activity", "site_contact", "agency_contact"]
    intro = "Write the reasons once. Each address gets its own letter, with the dates, hours and levels filled in."
    empty = "Choose an activity under “Who to tell”, and its letter is started for you."
    list_template = "construction/neighbours/list.html"
    detail_template = "construction/neighbours/letter.html"
    form_template = "construction/neighbours/letter_form.html"

    def add_page(self, request: Request) -> HttpResponse:
        activity = chosen_in_query(request, Activity, "activity")
        return self._form_page(request, None, letters.suggested_wording(activity) if activity else None)

    def detail_context(self, request: Request, record: Letter) -> Context:
        if (everyone := services.stored_recipients(record.activity, record.nearby_m)) is None:
            return {"to_predict": True, "unfinished": predictions.unfinished_run(request.project)}
        worst = max(everyone, key=lambda recipient: recipient.effect.excess_db or 0, default=None)
        untold = sum(not recipient.told_at for recipient in everyone)
        return {
            "problem": letters.why_not_printable(record),
            "later_parts": range(2, letters.part_count(len(everyone)) + 1),
            "count": len(everyone),
            "untold": untold,
            "untold_parts": range(1, letters.part_count(untold) + 1) if 0 < untold < len(everyone) else (),
            # Every piece of text in it has been escaped.
            "example": worst and mark_safe(to_html(Document("", letter_to(record, worst.effect), plain=True))),
        }

    def pdf(self, request: Request, pk: int) -> HttpResponse:
        return letters_pdf(get_object_or_404(self.rows(request), pk=pk), request.GET)

    def deliver(self, request: Request, pk: int) -> HttpResponse:
        letter = get_object_or_404(self.rows(request), pk=pk)
        if request.method != "POST" and services.stored_recipients(letter.activity) is None:
            return redirect(letter)
        posted = request.POST if request.method == "POST" else None
        form = DeliveryForm(posted, project=request.project, initial={"delivered_by": str(request.user)})
        added = form.attempt(lambda: services.record_delivery(letter, request.user, **form.cleaned_data))
        if added is not None:
            messages.success(request, f"Recorded {counted(added, 'delivery', 'deliveries')} in the register.")
            return redirect("neighbours:activity", letter.project_id, letter.activity_id)
        waiting = [(each.effect.receiver_id, each.effect.label) for each in services.still_to_deliver(letter)]
        form.offer(waiting)
        return self.show(request, "construction/neighbours/deliver.html", record=letter, form=form, count=len(waiting))


class CommunicationFilter(RecordFilter):
    kind = django_filters.ChoiceFilter(choices=Communication.Kind.choices, label="Kind")
    outcome = django_filters.ChoiceFilter(choices=Communication.Reply.choices, label="Outcome")
    activity = django_filters.ModelChoiceFilter(queryset=Activity.objects.filter(variant_of=None), label="Activity")


_PLACE = Column("Neighbour or place", lambda row: row.place)


class Communications(Register):
    model = Communication
    form = CommunicationForm
    columns = [_PLACE, "occurred_at", "kind", "activity", "outcome"]
    detail_columns = [_PLACE, "occurred_at", "kind", "activity", "people", "summary", "outcome"]
    related = ["receiver", "activity"]
    search = ["receiver__label", "address", "people", "summary"]
    filters = CommunicationFilter
    intro = "Every letter, visit, call and offer of relocation. A complaint shows whether its address had been told."
    empty = "Record a letter drop from its letter's page, or add a visit or call here."
    list_template = "construction/neighbours/list.html"
