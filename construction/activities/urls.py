from django.urls import path
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.projects.access import project_view
from construction.activities.registers import Activities

_register = Activities()

urlpatterns = [
    _register.urls(
        path("<int:pk>/variant/", project_view(TEAM)(require_POST(_register.make_variant)), name="variant"),
        path("<int:pk>/adopt/", project_view(TEAM)(require_POST(_register.adopt)), name="adopt"),
    )
]
