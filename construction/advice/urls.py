from django.urls import include, path

from construction.advice import response_rules, views

pages = [
    path("fixes/", views.old_advice_page, name="activity"),
    path("fixes/apply/", views.old_advice_page, name="apply"),
    path("compare/", views.compare_page, name="compare"),
]

urlpatterns = [
    path("projects/<int:project_id>/activities/<int:activity_id>/", include((pages, "advice"))),
    path("projects/<int:project_id>/response-rules/", response_rules.rules_page, name="response-rules"),
]
