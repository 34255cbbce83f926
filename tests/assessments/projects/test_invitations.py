from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.project_setup.people import invite
from assessments.projects.models import Invitation, Membership

JOINING = {"name": "New person", "password": "kererū on the wire"}


@pytest.fixture
def link(project, staff):
    return invite(project, "New@Roading.test", "contractor", staff)


def test_with_no_mail_server_the_link_is_shown_and_works_once(project, staff, web, client, mailoutbox, settings):
    settings.EMAIL_ENABLED = False
    shown = web(staff).post(
        reverse("projects:people", args=[project.pk]), {"email": "new@council.test", "role": "council"}
    )
    joined = client.post(shown.context["link"], JOINING, follow=True)
    assert (joined.context["project"], joined.context["role"]) == (project, "council")
    assert client.get(shown.context["link"]).status_code == 404
    assert mailoutbox == []


def test_with_a_mail_server_the_link_is_emailed(
    project, staff, mailoutbox, settings, django_capture_on_commit_callbacks
):
    settings.EMAIL_ENABLED = True
    project.name = "Two\nBcc: lines@elsewhere.test"
    with django_capture_on_commit_callbacks(execute=True):
        path = invite(project, "new@roading.test", "contractor", staff)
    [message] = mailoutbox
    assert path in message.body
    assert (message.recipients(), "\n" in message.subject) == (["new@roading.test"], False)


def test_the_secret_is_not_stored(link):
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())


def test_an_expired_or_replaced_link_is_closed(project, staff, link, client):
    newer = invite(project, "new@roading.test", "council", staff)
    assert (client.get(link).status_code, client.get(newer).status_code) == (404, 200)
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get(newer).status_code == 404


def test_a_link_cannot_set_the_password_of_an_account_made_since(project, link, client, outsider, web):
    user = User.objects.create_user("new@roading.test", "their own password")
    assert client.post(link, JOINING).url.startswith(reverse("account_login"))
    assert web(outsider).post(link).status_code == 403
    assert User.objects.get(pk=user.pk).check_password("their own password")
    web(user).post(link)
    assert Membership.objects.get(user=user).project == project


def test_someone_with_an_account_is_added_at_once(project, staff, outsider, web):
    assert invite(project, outsider.email.upper(), "council", staff) is None
    assert web(outsider).get(project.get_absolute_url()).status_code == 200


def test_removal_ends_access_at_once(project, staff, contractor, web, api):
    already_signed_in = web(contractor)
    web(staff).post(reverse("projects:remove-member", args=[project.pk, contractor.memberships.get().pk]))
    assert already_signed_in.get(project.get_absolute_url()).status_code == 404
    assert api(contractor).get(reverse("api:projects-list")).json()["count"] == 0
