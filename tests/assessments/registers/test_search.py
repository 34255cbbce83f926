import pytest
from django.urls import reverse

from assessments.projects.models import Project
from assessments.records.search import matching_words
from tests.conftest import make_project

NAMES = ["Ōtaki bypass", "Otaki river", "SH1 (north) 50% [a-z]", "Kōwhai\\Rātā", "École Straße"]


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("otaki", NAMES[:2]),
        ("ŌTAKI B", NAMES[:1]),
        ("O\N{COMBINING MACRON}taki r", NAMES[1:2]),
        ("(north) 50% [a-z]", NAMES[2:3]),
        ("i\\r", NAMES[3:4]),
        ("école straße", NAMES[4:]),
        (".*", []),
        ("[", NAMES[2:3]),
        ("", NAMES),
    ],
)
def test_a_search_ignores_case_and_macrons_and_takes_symbols_as_typed(db, words, found):
    for name in NAMES:
        make_project(name)
    assert [project.name for project in matching_words(Project.objects.order_by("pk"), ["name"], words)] == found


def test_a_list_page_finds_a_name_typed_without_its_macrons(project, other_project, staff, web):
    assert list(web(staff).get(reverse("projects:list"), {"q": " otaki\0"}).context["page"]) == [project]
