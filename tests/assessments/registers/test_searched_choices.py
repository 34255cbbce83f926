import re

import pytest
from django import forms
from django.urls import reverse

from assessments.receivers.models import Receiver
from assessments.registers.forms import PlainForm

LABELS = ["1 Rātā Road", "2 Rātā Road", "3 Kōwhai Street", "4 <b>Kōwhai</b> Street"]


class Choosing(PlainForm):
    one = forms.ModelChoiceField(Receiver.objects.all(), required=False)
    many = forms.ModelMultipleChoiceField(Receiver.objects.all(), required=False)


@pytest.fixture
def receivers(project, other_project, monkeypatch):
    monkeypatch.setattr("assessments.registers.searched_choices.MOST_OFFERED", 2)
    Receiver.objects.create(project=other_project, label="9 Kōwhai Street", distance_m=10)
    return [Receiver.objects.create(project=project, label=label, distance_m=10) for label in LABELS]


def options(html):
    return [(label, bool(chosen)) for chosen, label in re.findall(r'<option value="\d*"( selected)?>(.*?)<', str(html))]


def test_a_long_list_shows_its_first_few_and_whatever_is_chosen_and_takes_any(project, receivers):
    form = Choosing({"one": receivers[2].pk, "many": [receivers[2].pk, receivers[0].pk]}, project=project)
    assert form.is_valid()
    assert options(form["one"]) == [("Not chosen", False), (LABELS[2], True), (LABELS[0], False), (LABELS[1], False)]
    assert options(form["many"]) == [(LABELS[2], True), (LABELS[0], True), (LABELS[1], False)]
    assert 'type="search"' in str(form["one"])


def test_a_short_list_has_no_search_box(other_project, receivers):
    assert 'type="search"' not in str(Choosing(project=other_project)["one"])


def test_a_search_keeps_the_choice_and_stays_inside_the_project(project, receivers, contractor, web):
    foreign = Receiver.objects.exclude(project=project).get().pk
    query = {"q": "kowhai", "field": "one", "one": [receivers[0].pk, foreign, "9" * 30, "x"]}
    found = web(contractor).get(reverse("receivers:options", args=[project.pk]), query).text
    assert options(found) == [(LABELS[0], True), (LABELS[2], False), ("4 &lt;b&gt;Kōwhai&lt;/b&gt; Street", False)]
    assert "2 found." in found
