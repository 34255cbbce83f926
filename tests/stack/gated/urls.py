import os

from django.http import JsonResponse
from django.urls import path
from django.views.decorators.csrf import csrf_exempt

from assessments.projects.access import public
from assessments.projects.models import Project
from assessments.runs import queues, services
from assessments.runs.models import Job
from roadnoise.urls import urlpatterns as real_patterns
from tests.stack.gated.runs import GATED


def start(request, pk):
    project = Project.objects.get(pk=pk)
    return JsonResponse({"id": services.start(project, GATED, project).pk, "project": pk})


def deliver_again(request):
    for job in Job.objects.all():
        queues.announce(job)
    return JsonResponse({})


urlpatterns = [
    path("gated/<int:pk>/", public(csrf_exempt(start))),
    path("gated/deliver-again/", public(csrf_exempt(deliver_again))),
    path("gated/process/", public(lambda request: JsonResponse({"id": os.getpid()}))),
    *real_patterns,
]
