from django.urls import include, path

from surfaces.corrections import views
from surfaces.corrections.registers import MeasuredCorrections

pages = [
    path("", views.catalogue_page, name="catalogue"),
    path("chart.svg", views.catalogue_chart, name="chart"),
    path("export/", views.catalogue_export, name="export"),
    path("correction/", views.calculator, name="calculator"),
    path("sets/", views.set_list, name="sets"),
    path("sets/<slug:key>/", views.set_detail, name="set"),
    path("sets/<slug:key>/export/", views.set_export, name="set-export"),
    path("sets/<slug:key>/withdraw/", views.withdraw, name="withdraw"),
    path("sets/<slug:key>/reinstate/", views.reinstate, name="reinstate"),
]

urlpatterns = [path("surfaces/", include((pages, "corrections"))), MeasuredCorrections().urls()]
