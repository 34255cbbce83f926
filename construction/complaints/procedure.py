"""The page and the spreadsheet of a project's due times."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from assessments.projects.access import Request
from assessments.records import history
from assessments.registers.register import Register
from construction.complaints import services
from construction.complaints.forms import ProcedureForm
from construction.complaints.models import Procedure


class Procedures(Register):
    model = Procedure
    detail_columns = ["project", *ProcedureForm.Meta.fields, "created_at"]
    related = ["project"]


def procedure_page(request: Request) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = ProcedureForm(posted, instance=Procedure.of(request.project.pk), project=request.project)
    if form.attempt(lambda: services.save_procedure(form.save(commit=False))):
        messages.success(request, "Saved the procedure. Open complaints now have its due times.")
        return redirect("complaints:list", request.project.pk)
    revisions = history.revisions(form.instance) if form.instance.pk else []
    return render(request, "construction/complaints/procedure.html", {"form": form, "revisions": revisions})
