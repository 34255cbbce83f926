from django.urls import include, path

from assessments.accounts.roles import TEAM
from assessments.imports import views
from assessments.projects.access import View, administrators_only, project_view, signed_in

_PAGES: dict[str, tuple[str, View]] = {
    "new": ("new/<slug:kind>/", views.new),
    "detail": ("<int:pk>/", views.detail),
    "confirm": ("<int:pk>/confirm/", views.confirm),
    "cancel": ("<int:pk>/cancel/", views.cancel),
    "original": ("<int:pk>/original/", views.original),
}

_routes = [
    path("projects/<int:project_id>/uploads/", project_view(TEAM)(views.upload_list), name="list"),
    path("uploads/templates/<slug:kind>/", signed_in(views.template), name="template"),
]
for name, (route, view) in _PAGES.items():
    _routes += [
        path(f"projects/<int:project_id>/uploads/{route}", project_view(TEAM)(view), name=name),
        path(f"uploads/{route}", administrators_only(view), name=f"{name}-shared"),
    ]

urlpatterns = [path("", include((_routes, "imports")))]
