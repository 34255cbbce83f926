from django.urls import URLPattern, URLResolver, include, path

from construction.jobs import building_views, draft_views, plant_views, views

_of_a_job = [
    path("", views.check, name="check"),
    path("refresh/", views.refresh, name="refresh"),
    path("plant-list/", plant_views.save_list, name="plant-list"),
    path("machines/", plant_views.add_machine, name="machines"),
    path("machines/<int:item_id>/", plant_views.change_machine, name="machine"),
    path("crews/<int:crew_id>/", plant_views.change_crew, name="crew"),
    path("buildings/", building_views.set_use, name="buildings"),
    path("buildings/<int:receiver_id>/", building_views.building, name="building"),
    path("options/", views.options, name="options"),
    path("commit/", views.commit, name="commit"),
    path("copy/", views.copy, name="copy"),
    path("draft/", draft_views.draft, name="draft"),
]
_pages: list[URLPattern | URLResolver] = [
    path("", views.check, name="new"),
    path("save/", views.save, name="save"),
    path("fetching/<int:run_id>/", views.fetching, name="fetching"),
    path("<int:activity_id>/", include(_of_a_job)),
]

urlpatterns = [path("projects/<int:project_id>/jobs/", include((_pages, "jobs")))]
