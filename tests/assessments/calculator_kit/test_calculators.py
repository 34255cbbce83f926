"""The command, the API and the page give one answer from one definition."""

import json
import subprocess
import sys

import pytest
from django.urls import reverse

from roadnoise.catalogues import CALCULATORS
from roadnoise.cli.main import main

NIGHT = {"at": "2027-03-03T22:00", "use": "residential", "duration_days": 30}


def calc(tmp_path, method, content):
    (tmp_path / "in.json").write_text(content)
    main(["calc", method, str(tmp_path / "in.json")])


@pytest.mark.parametrize("name", list(CALCULATORS))
def test_the_command_and_the_api_agree(name, council, api, tmp_path, capsys):
    example = CALCULATORS[name].example
    calc(tmp_path, name, json.dumps([example]))
    answered = api(council).post(reverse(f"api:calculator-{name}"), example)
    assert answered.status_code == 200
    assert json.loads(capsys.readouterr().out) == [answered.json()]


@pytest.mark.parametrize("name", [name for name in CALCULATORS if CALCULATORS[name].page == ""])
def test_a_standard_page_calculates_its_starting_values(name, council, web):
    url = reverse("calculators:page", args=[name])
    start = {field.name: field.value() for field in web(council).get(url).context["form"] if field.value() is not None}
    page = web(council).get(url, start)
    assert page.context["result"] == CALCULATORS[name].run(CALCULATORS[name].example)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (json.dumps(NIGHT | {"duration_days": -1}), "duration_days"),
        (json.dumps([NIGHT, NIGHT | {"duration_day": 3}]), "1.duration_day"),
        (json.dumps(NIGHT).replace("30", "NaN"), "duration_days"),
        (json.dumps(NIGHT | {"duration_days": True}), "duration_days"),
        ("{", "is not JSON"),
        ("3", "JSON object"),
    ],
)
def test_bad_input_exits_2_and_names_the_field(content, named, tmp_path, capsys):
    with pytest.raises(SystemExit) as stopped:
        calc(tmp_path, "noise-criteria", content)
    assert stopped.value.code == 2
    assert named in capsys.readouterr().err


def test_the_api_and_the_page_name_the_field_too(council, api, web):
    bad = NIGHT | {"duration_days": -1}
    assert list(api(council).post(reverse("api:calculator-noise-criteria"), bad).json()) == ["duration_days"]
    page = web(council).get(reverse("calculators:page", args=["noise-criteria"]), bad)
    assert list(page.context["form"].errors) == ["duration_days"]


def test_the_command_reads_standard_input_and_never_loads_django():
    script = "import sys; from roadnoise.cli.main import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    command = [sys.executable, "-c", script, "calc", "noise-criteria", "-"]
    done = subprocess.run(command, input=json.dumps(NIGHT), capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["laeq_db"] == 45
