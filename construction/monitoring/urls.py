from django.urls import include, path

from assessments.registers.accepting import accept_route
from construction.monitoring import views
from construction.monitoring.follow_ups.registers import FollowUps
from construction.monitoring.logs.registers import Exclusions, Logs
from construction.monitoring.models import FollowUp
from construction.monitoring.sheets.registers import NoiseSheets, ShortEvents, VibrationSheets

_PAGES = [path("", views.overview, name="overview"), path("report/", views.report, name="report")]

urlpatterns = [
    path("projects/<int:project_id>/monitoring/", include((_PAGES, "monitoring"))),
    *(register().urls() for register in (NoiseSheets, ShortEvents, VibrationSheets, Logs, Exclusions)),
    FollowUps().urls(accept_route(FollowUp)),
]
