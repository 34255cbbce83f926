import pytest

from tests.conformity import page


@pytest.mark.parametrize("case", page.CASES, ids=lambda case: f"{case['calculator']}: {case['name']}")
def test_case_agrees(case):
    assert ("published_in" in case) != ("working" in case), "Say where the answer comes from."
    assert case["expect"]
    for path, expected, found in page.comparisons(case):
        assert page.matches(expected, found, case["tolerance"]), f"{path} is {found}, not {expected}"


def test_the_page_is_current():
    assert page.PAGE.read_text(encoding="utf-8") == page.render(), "Run python -m tests.conformity.page"
