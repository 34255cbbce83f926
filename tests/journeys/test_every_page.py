"""Opens each page of the demo on a phone: no WCAG 2.2 AA fault, no console error and no sideways scrolling.

With ROADNOISE_SCREENSHOTS set to a folder, it also opens pages whose templates it has seen, at desktop width too, and
saves a picture of each.
"""

import os
from pathlib import Path

from roadnoise import demo as demo_data
from tests.access.routes import ROUTES, RULES
from tests.browser import accessibility_faults

SCREENSHOTS = os.environ.get("ROADNOISE_SCREENSHOTS")
WIDTHS = (390, 1280) if SCREENSHOTS else (390,)
# A register's edit page is its add page filled in, and every history page has one template.
REPEATS = () if SCREENSHOTS else (":edit", ":history")
ALWAYS = ("projects:history",)
AS_COUNCIL = ("home", "projects:detail", "schedules:list", "schedules:detail")
NEVER_PAGES = (":export", ":pdf", ":docx", ":xlsx", ":archive", ":restore")


def pages_of(demo, client):
    seen = set()
    for route in ROUTES:
        if route.is_api or (route.name.endswith(REPEATS + NEVER_PAGES) and route.name not in ALWAYS):
            continue
        response = client.get(route.url(demo))
        if response.status_code == 200 and not response.streaming and b"<!DOCTYPE html>" in response.content[:50]:
            templates = frozenset(template.name for template in response.templates)
            if SCREENSHOTS or templates not in seen or route.name in AS_COUNCIL:
                yield route.name, route
            seen.add(templates)


def faults_on(page, url, picture):
    page.goto(url)
    page.wait_for_function("() => !document.querySelector('[data-map]:not([data-map-state=ready])')")
    if SCREENSHOTS:
        page.screenshot(path=Path(SCREENSHOTS) / f"{picture.replace(':', '-')}.png", full_page=True)
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return [f"{picture} {url}: {fault}" for fault in accessibility_faults(page) + ["scrolls sideways"] * too_wide]


def test_every_page_is_accessible(visit, web):
    demo, faults = demo_data.load(), []
    pages = dict(pages_of(demo, web(demo.staff)))
    assert len(pages) > 80
    for width in WIDTHS:
        staff, council, visitor = visit(demo.staff, width), visit(demo.council, width), visit(None, width)
        for name, route in pages.items():
            # Made afresh, since making one page's record can archive another's.
            url = route.url(demo)
            faults += faults_on(visitor if "anonymous" in RULES[name].read else staff, url, f"{name}-{width}")
        for name in AS_COUNCIL:
            faults += faults_on(council, pages[name].url(demo), f"council-{name}-{width}")
    assert faults == []
