from django.urls import include, path

from construction.jobs import draft_views, plant_views, views

_pages = [
    path("", views.check, name="new"),
    path("save/", views.save, name="save"),
    path("<int:activity_id>/", views.check, name="check"),
    path("<int:activity_id>/refresh/", views.refresh, name="refresh"),
    path("<int:activity_id>/plant-list/", plant_views.save_list, name="plant-list"),
    path("<int:activity_id>/machines/", plant_views.change_machines, name="machines"),
    path("<int:activity_id>/options/", views.options, name="options"),
    path("<int:activity_id>/commit/", views.commit, name="commit"),
    path("<int:activity_id>/copy/", views.copy, name="copy"),
    path("<int:activity_id>/draft/", draft_views.draft, name="draft"),
]

urlpatterns = [path("projects/<int:project_id>/jobs/", include((_pages, "jobs")))]
