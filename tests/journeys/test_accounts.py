import threading
from dataclasses import replace

from django.urls import reverse
from playwright.sync_api import expect

from assessments.runs.kinds import KINDS
from construction.plant.services import add_plant
from construction.predictions.runs import NOISE
from tests.assessments.accounts.test_signing_in import NEW_PASSWORD, code_for
from tests.browser import accessibility_faults
from tests.construction.activities.works import make_activity, make_receiver


def follow(page, name):
    assert accessibility_faults(page) == []
    page.get_by_role("link", name=name).or_(page.get_by_role("button", name=name)).first.click()
    page.wait_for_load_state()


def test_new_staff_are_added_choose_a_password_and_secure_their_account(visit, administrator, settings, live_server):
    settings.SITE_URL = live_server.url
    admin = visit(administrator)
    admin.goto(reverse("administration:home"))
    follow(admin, "People")
    follow(admin, "Add agency staff")
    admin.get_by_label("Name").fill("New Starter")
    admin.get_by_label("Email address").fill("new@agency.test")
    follow(admin, "Add")

    page = visit(width=390, height=760)
    page.goto(admin.get_by_label("Password link").input_value())
    for box in page.get_by_label("New password").all():
        box.fill(NEW_PASSWORD)
    follow(page, "Save the password")
    page.get_by_label("Email address").fill("new@agency.test")
    page.get_by_label("Password").fill(NEW_PASSWORD)
    follow(page, "Sign in")
    follow(page, "Your account")
    follow(page, "Two-step sign-in")
    follow(page, "Set it up")
    page.get_by_label("Password").fill(NEW_PASSWORD)
    follow(page, "Confirm")
    page.get_by_label("Authenticator code").fill(code_for(page.locator("#key").inner_text()))
    follow(page, "Switch it on")
    assert page.locator(".codes li").count() == 10
    follow(page, "Your account")
    follow(page, "API tokens")
    page.get_by_label("Name for a new token").fill("Nightly export")
    follow(page, "Make a token")
    assert len(page.get_by_label("Token", exact=True).input_value()) == 64
    follow(page, "Revoke")
    expect(page.get_by_text("You have no tokens.")).to_be_visible()


def test_a_run_shows_progress_can_be_cancelled_and_reloads_when_done(visit, project, staff, settings, monkeypatch):
    settings.RUNS_BACKEND, release = "threads", threading.Event()

    def held(inputs, progress):
        while not release.wait(0.02):
            progress(0.4, "Predicting")
        return NOISE.compute(inputs, progress)

    monkeypatch.setitem(KINDS, NOISE.name, replace(NOISE, compute=held))
    make_receiver(project, 20)
    add_plant(make_activity(project), "Rig", lp10_db=90)
    page = visit(staff)
    try:
        page.goto(reverse("predictions:overview", args=[project.pk]))
        page.locator("form[action$='calculate/'] button").first.click()
        expect(page.get_by_text("Predicting: 40%")).to_be_visible(timeout=30_000)
        follow(page, "Cancel")
        follow(page, "Try again")
    finally:
        release.set()
    expect(page.get_by_text("20 Tūī Street").first).to_be_visible(timeout=30_000)
