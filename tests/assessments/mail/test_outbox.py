"""The outbox, against a mail server on loopback."""

import socket
from datetime import timedelta

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from assessments import mail
from assessments.errors import InputError
from assessments.mail.delivery import RETRY_AFTER, deliver_due
from assessments.mail.models import Email
from assessments.projects.models import Condition
from roadnoise import environment
from tests.stand_ins import MailServer

OFFICERS = ["ana@council.test", "gone@council.test", "zoe@council.test"]


@pytest.fixture
def server(db, settings):
    server = MailServer()
    settings.EMAIL_ENABLED, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    return server


def later():
    Email.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    deliver_due()


def test_one_refused_address_stops_nobody_else_and_reaches_staffs_list(server, staff, contractor, web):
    server.answers["gone@council.test"] = "550 No such <b>user</b>"
    mail.send(OFFICERS, "Issued: Ōtaki\nschedule", "A secret link")
    with server:
        deliver_due()
        later()
        assert server.recipients == ["ana@council.test", "zoe@council.test"]
        assert server.received[0]["Subject"] == "Issued: Ōtaki schedule"
        assert "1 email was not sent" in web(staff).get("/").text
        assert "not sent" not in web(contractor).get("/").text
        page = web(staff).get(reverse("emails:unsent")).text
        assert "refused this address (550 No such &lt;b&gt;user&lt;/b&gt;)" in page
        assert "secret link" not in page

        server.answers.clear()
        web(staff).post(reverse("emails:retry", args=[Email.objects.get(status="failed").pk]))
        deliver_due()
    assert server.recipients == OFFICERS
    assert set(Email.objects.values_list("status", "secret_body")) == {("sent", "")}
    assert "not sent" not in web(staff).get("/").text


def test_mail_waits_while_the_server_is_down_or_busy_and_is_then_sent_once(server):
    mail.send(OFFICERS[:1], "Issued", "Body")
    deliver_due()
    assert Email.objects.in_trouble().get().error == "The mail server did not answer."
    with server:
        deliver_due()
        assert Email.objects.get().attempts == 1, "It is not yet time to try again"
        server.answers[OFFICERS[0]] = "451 Try later"
        later()
        assert Email.objects.get().status == "waiting"
        server.answers.clear()
        later()
        later()
    assert server.recipients == OFFICERS[:1]


def test_a_hung_server_is_given_up_on_and_staff_can_close_the_matter(server, settings, staff, api):
    settings.EMAIL_TIMEOUT = 0.02
    mail.send(OFFICERS[:1], "Issued", "Body")
    with socket.create_server(("127.0.0.1", server.port)):
        for _ in range(len(RETRY_AFTER) + 3):
            later()
    (row,) = api(staff).get("/api/v1/emails/?status=failed").json()["results"]
    assert row["attempts"] == len(RETRY_AFTER) + 1
    assert api(staff).post(f"/api/v1/emails/{row['id']}/dismiss/").json()["status"] == "dismissed"
    assert api(staff).post(f"/api/v1/emails/{row['id']}/retry/").status_code == 409
    assert Email.objects.get().secret_body == ""


def test_an_action_that_is_undone_tells_nobody(server):
    with transaction.atomic():
        mail.send(OFFICERS, "Issued", "Body")
        transaction.set_rollback(True)
    assert not Email.objects.exists()


def test_the_team_sees_only_emails_about_its_own_records(server, project, contractor, council, outsider, api):
    mail.send(OFFICERS[:1], "About ours", "Body", about=Condition.objects.create(project=project, reference="CNV1"))
    mail.send(OFFICERS[:1], "Reset your password", "Body")
    seen = [api(user).get("/api/v1/emails/").json()["results"] for user in (contractor, council, outsider)]
    assert [[row["subject"] for row in rows] for rows in seen] == [["About ours"], [], []]


@pytest.mark.parametrize("given", ["Noise, Waka Kotahi <n@agency.test>", "Noise", "a@b.test, c@d.test", "n@", "<>"])
def test_a_sender_that_cannot_be_used_is_refused_at_start_up(monkeypatch, given):
    monkeypatch.setenv("ROADNOISE_FROM_EMAIL", given)
    with pytest.raises(InputError, match="ROADNOISE_FROM_EMAIL"):
        environment.sender("")


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ('"Noise, Ōtaki" <n@agency.test>', "Noise, Ōtaki"),
        ("Ōtaki noise <n@agency.test>", "Ōtaki noise"),
        ("N.Z. noise <n@agency.test>", "N.Z. noise"),
        ("n@agency.test", ""),
    ],
)
def test_a_sender_that_is_accepted_arrives_whole(server, settings, monkeypatch, given, name):
    monkeypatch.setenv("ROADNOISE_FROM_EMAIL", given)
    settings.DEFAULT_FROM_EMAIL = environment.sender("")
    mail.send(OFFICERS[:1], "Issued", "Body")
    with server:
        deliver_due()
    (sender,) = server.received[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == (name, "n@agency.test")
