"""Gathers each feature's `urls.urlpatterns` and `api.ROUTES`."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from assessments.calculator_kit import api as calculator_api
from assessments.calculator_kit import views as calculator_pages
from assessments.pages.hooks import feature_modules
from roadnoise import health
from roadnoise.catalogues import CALCULATORS
from roadnoise.schema import SchemaView

router = SimpleRouter()
for module in feature_modules("api"):
    for prefix, viewset in module.ROUTES.items():
        router.register(prefix, viewset, basename=prefix.rpartition("/")[2])

api = [
    path("schema/", SchemaView.as_view(), name="schema"),
    *calculator_api.routes(CALCULATORS),
    *router.urls,
]

handler500 = "roadnoise.faults.server_error"

urlpatterns = [
    path("healthz", health.alive, name="healthz"),
    path("readyz", health.ready, name="readyz"),
    path("api/v1/", include((api, "api"))),
    *(pattern for module in feature_modules("urls") for pattern in module.urlpatterns),
    *calculator_pages.routes(CALCULATORS),
]
