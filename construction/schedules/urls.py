from django.urls import path
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.projects.access import project_view
from construction.schedules import views
from construction.schedules.registers import CouncilResponses, NightRequests, Schedules

night_requests = NightRequests()

urlpatterns = [
    path("schedules/", views.every_project, name="all-schedules"),
    path("schedules/near/", views.works_near, name="works-near"),
    path("projects/<int:project_id>/schedules/rules/", views.rules_page, name="schedule-rules"),
    Schedules().urls(),
    CouncilResponses().urls(),
    night_requests.urls(
        path("<int:pk>/predict/", project_view(TEAM)(require_POST(night_requests.predict)), name="predict")
    ),
]
