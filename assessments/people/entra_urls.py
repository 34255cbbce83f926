"""Microsoft Entra sign-in, under the route names that django-allauth expects."""

from allauth.socialaccount.providers.microsoft import views as microsoft
from allauth.socialaccount.views import login_cancelled
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import path

from assessments.projects.access import View, public


def _if_set_up(view: View) -> View:
    @public
    def checked(request: HttpRequest) -> HttpResponseBase:
        return view(request) if settings.SOCIALACCOUNT_PROVIDERS["microsoft"]["APPS"] else redirect("account_login")

    return checked


urlpatterns = [
    path("microsoft/login/", _if_set_up(microsoft.oauth2_login), name="microsoft_login"),
    path("microsoft/login/callback/", _if_set_up(microsoft.oauth2_callback), name="microsoft_callback"),
    path("microsoft/login/cancelled/", login_cancelled, name="socialaccount_login_cancelled"),
]
