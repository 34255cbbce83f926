"""Going back to the page that a form was sent from."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRefresh


def back_to(request: HttpRequest, otherwise: str) -> HttpResponse:
    """To the form's `next`, if that is one of our pages. A page that asked through htmx reloads."""
    if "HX-Request" in request.headers:
        return HttpResponseClientRefresh()
    page = request.POST.get("next", "")
    is_ours = page.startswith("/") and url_has_allowed_host_and_scheme(page, allowed_hosts=None)
    return redirect(page if is_ours else otherwise)
