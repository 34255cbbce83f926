import pytest

from tests.browser import accessibility_faults


@pytest.mark.parametrize("width", [1280, 375])
def test_trying_a_wall_and_sharing_the_link(visit, staff, council, width):
    page = visit(staff, width=width)
    page.goto("/calculators/")
    page.get_by_role("link", name="Road-traffic noise at a cross-section").click()
    page.get_by_label("Barrier's distance from the kerb (m)").first.fill("3")
    page.get_by_label("Barrier's height (m)").first.fill("3")
    page.get_by_role("button", name="Calculate").click()

    answer = page.locator(".answer").inner_text()
    assert "dB LAeq(24h)" in answer
    assert page.get_by_role("img", name="A barrier hides the road").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert accessibility_faults(page) == []

    reader = visit(council)
    reader.goto(page.url)
    assert reader.locator(".answer").inner_text() == answer
