from django.urls import include, path

from assessments.accounts.roles import TEAM
from assessments.projects.access import project_view
from construction.neighbours import views
from construction.neighbours.registers import Communications, Letters

letters = Letters()
neighbours = [
    path("", views.overview, name="overview"),
    path("<int:activity_id>/", views.activity_page, name="activity"),
    path("<int:activity_id>/export/", views.address_list, name="export"),
]

urlpatterns = [
    path("projects/<int:project_id>/neighbours/", include((neighbours, "neighbours"))),
    letters.urls(
        path("<int:pk>/pdf/", project_view(TEAM)(letters.pdf), name="pdf"),
        path("<int:pk>/deliver/", project_view(TEAM)(letters.deliver), name="deliver"),
    ),
    Communications().urls(),
]
