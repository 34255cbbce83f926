"""Fixtures for tests that drive the site in Chromium."""

import os
import shutil
from urllib.parse import urlsplit

import pytest

from tests import loopback

__all__ = ["chromium", "visit"]

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
FLAGS += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"]
PATIENCE_MS = 90_000
AXE_RULES = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}


def find_chromium():
    names = [os.environ.get("ROADNOISE_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    names += ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"]
    names += [os.path.expandvars(r"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe")]
    return next(filter(None, map(shutil.which, names)), None)


def note_if_outside(request):
    if not loopback.is_local(urlsplit(request.url).hostname):
        loopback.attempts.append(request.url)


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    if not (executable := find_chromium()):
        pytest.skip("Chromium is not installed; put it on PATH or set ROADNOISE_CHROMIUM")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop running, which Django would mistake for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        expect.set_options(timeout=PATIENCE_MS / 4)
        browser = playwright.chromium.launch(executable_path=executable, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium, live_server, transactional_db, web, settings):
    """`visit(user)` is a page signed in as that user, or as nobody. A console error fails the test."""
    contexts, errors = [], []

    def open_page(user=None, width=1280, height=900):
        context = chromium.new_context(
            base_url=live_server.url, viewport={"width": width, "height": height}, locale="en-NZ"
        )
        contexts.append(context)
        context.on("request", note_if_outside)
        if user:
            session = web(user).cookies[settings.SESSION_COOKIE_NAME].value
            context.add_cookies([{"name": settings.SESSION_COOKIE_NAME, "value": session, "url": live_server.url}])
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("console", lambda said: said.type == "error" and errors.append(f"{page.url}: {said.text}"))
        page.on("pageerror", lambda error: errors.append(f"{page.url}: {error}"))
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == [], "\n".join(errors)


def accessibility_faults(page):
    """The WCAG 2.2 AA faults that axe-core finds on the page as it stands."""
    from axe_playwright_python.sync_playwright import Axe

    violations = Axe().run(page, options=AXE_RULES).response["violations"]
    return [f"{fault['id']}: {node['html'][:160]}" for fault in violations for node in fault["nodes"][:3]]
