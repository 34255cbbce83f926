"""The page and API routes on which staff set who gets which response."""

from dataclasses import fields

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from assessments.accounts.roles import STAFF, TEAM
from assessments.projects.access import Request, project_view
from assessments.records import history
from assessments.registers.forms import RecordForm
from assessments.registers.register import Register
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import CreateMixin, ExportMixin, ReadOnlyRecordViewSet, UpdateMixin
from construction.advice.models import ResponseRules
from construction.methods.responses import Grading, Response

FIELDS = [field.name for field in fields(Grading)]


class ResponseRulesForm(RecordForm):
    class Meta:
        model = ResponseRules
        fields = FIELDS


@project_view(TEAM, write=STAFF)
def rules_page(request: Request) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = ResponseRulesForm(posted, instance=ResponseRules.of(request.project), project=request.project)
    if saved := form.attempt(form.save):
        messages.success(request, "Saved the response rules.")
        return redirect(saved)
    rules = ResponseRules.of(request.project)
    context = {
        "form": form,
        "rules": rules,
        "steps": [(response.label, rules.grading.rule_for(response)) for response in list(Response)[1:]],
        "revisions": history.revisions(rules) if rules.pk else [],
    }
    return render(request, "construction/advice/response_rules.html", context)


class _Spreadsheet(Register):
    model = ResponseRules
    detail_columns = ["project", *FIELDS]
    related = ["project"]


class ResponseRulesSerializer(RecordSerializer):
    class Meta:
        model = ResponseRules
        fields = FIELDS


class ResponseRulesViewSet(CreateMixin, UpdateMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Who gets a notice, a letter, a visit or an offer of relocation. A project with none has the defaults."""

    queryset = ResponseRules.objects.all()
    serializer_class = ResponseRulesSerializer
    register = _Spreadsheet()
