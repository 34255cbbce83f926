import math

import pytest
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.services import import_file
from roadnoise.catalogues import CALCULATORS
from surfaces.corrections.services import corrections_for
from surfaces.methods.surveys import cpx
from surfaces.surveys import services
from surfaces.surveys.models import Kind, Survey

SITE = {"surface": "Grade 4", "air_temperature_c": 15, "soft_ground_pct": 0}
AT_75_DB = 68.8 - 33 * math.log10(75 + 40 + 500 / 75)
STARTS = list(range(0, 400, 20))


@pytest.fixture
def surveyed(project, staff):
    def made(kind, text, **settings):
        survey = Survey.objects.create(project=project, name="Survey", kind=kind, **settings)
        import_file(staff, project, kind, "readings.csv", text.encode(), target=survey)
        return survey

    return made


def test_100_ms_levels_clusters_and_outliers_make_the_site_average(surveyed):
    # Pass 1 is 10 s at 70 dB, which is 80 dB SEL. Pass 2 is two cars with twice that energy.
    samples = ["1,70,75,1,"] + [",70,,,"] * 99 + ["2,70,75,2,"] * 200 + ["3,90,75,1,yes"] * 50 + ["4,90,101,1,"] * 50
    text = "\n".join(["Event,LAeq,Speed,Vehicles,Outlier", *samples])
    found = services.findings_of(surveyed("pass-by", text, **SITE | {"air_temperature_c": 5, "soft_ground_pct": 50}))
    assert found.figures["vehicles"] == 3
    assert found.figures["sel_db"] == pytest.approx(80 + AT_75_DB - 0.5 + 1.49, abs=0.01)
    assert found.corrections == {"Grade 4": pytest.approx(found.figures["sel_db"] - 0.15 - 75.3)}


def test_a_suspect_pass_counts_until_it_is_named(surveyed):
    text = "Pass-by,SEL,Speed\nA,80,75\nB,80,75\nC,90,75\n"
    counted = services.findings_of(surveyed("pass-by", text, **SITE))
    assert counted.figures["sel_db"] == pytest.approx(80 + 10 * math.log10(4) + AT_75_DB)
    assert "still counted: C" in counted.warnings[0]
    named = services.findings_of(surveyed("pass-by", text, outliers="C", vehicle_offset_db=1.9, **SITE))
    assert (named.figures["sel_db"], named.warnings) == (pytest.approx(81.9 + AT_75_DB), [])


def test_a_pass_with_two_speeds_is_refused_by_row(surveyed):
    with pytest.raises(InputError, match="more than one value"):
        surveyed("pass-by", "Event,LAeq,Speed\n1,70,75\n1,70,80\n", **SITE)


def test_site_weights_leave_an_even_road_as_it_is_and_follow_the_traffic():
    ends = [start + 20 for start in STARTS]
    assert cpx.site_level_db(STARTS, ends, [100] * 20, 203) == pytest.approx(100)
    # Ten times the energy in the segment 100 m past the site, whose weight is −7.75 dB of 11.
    levels = [110 if start == 300 else 100 for start in STARTS]
    for increasing, weight_db in ((True, -7.75), (False, -13.10)):
        expected = 100 + 10 * math.log10(1 + 9 * 10 ** (weight_db / 10) / 11)
        assert cpx.site_level_db(STARTS, ends, levels, 210, increasing) == pytest.approx(expected, abs=0.002)
    assert cpx.site_level_db(STARTS, ends, levels, 100) is None


def test_cpx_goes_from_the_upper_quartile_to_a_correction_and_reports_unknown_surfaces(surveyed):
    rows = [f"{20 * n},{level},30 mm PA 10" for n, level in enumerate([96, 97, 98, 98.7, 99])] + ["100,99,Mystery"]
    found = services.findings_of(surveyed("cpx", "\n".join(["Start,CPX,Surface", *rows]), design_thickness_mm=50))
    assert found.corrections == pytest.approx({"PA-10 30 mm": -0.958, "PA-10 50 mm": -0.958 - 2 * 1.314}, abs=0.001)
    assert "“Mystery” is not a known surface, so it gets no correction (row 7)" in found.warnings[0]


def test_a_cpx_survey_can_use_a_refitted_line(surveyed):
    own = surveyed("cpx-sites", "Surface,CPX,SEL\nGrade 3,100,80\nGrade 4,101,81\nGrade 2,102,82\n")
    found = services.findings_of(surveyed("cpx", "Start,CPX,Surface\n0,101.5,Grade 4\n", regression=own))
    assert found.corrections["Grade 4"] == pytest.approx(81.5 - 0.15 - 75.3)


def test_maximum_levels_are_compared_at_50_kmh_and_mixed(surveyed):
    # The 2014 guide's example: +6 for cars and +1 for trucks is +4.3 at 10% heavy and 70 km/h.
    rows = ["AC-10,car,73,50", "AC-10,truck,84,50", "2CHIP 3/5,car,86.526,100", "2CHIP 3/5,HCV,91.021,100"]
    survey = surveyed("maximum-levels", "\n".join(["Surface,Class,LAmax,Speed", *rows]), heavy_pct=10, speed_kmh=70)
    assert services.findings_of(survey).corrections == {"Grade 3/5": pytest.approx(4.3 - 2, abs=0.05)}


def test_the_index_is_compared_with_dense_graded_asphalt_at_the_same_speed(surveyed):
    rows = ["DGAC,high,80,83,86", "OGAC,high,77,80,83", "OGAC,low,70,75,78"]
    found = services.findings_of(surveyed("spbi", "\n".join(["Surface,Speed,Cars,Medium trucks,Heavy trucks", *rows])))
    assert [row[3] for row in found.listings[0].rows] == pytest.approx([0, -3])
    assert found.warnings == ["There is no dense graded asphalt to compare with at low speed."]


def test_a_mix_that_is_not_all_the_traffic_is_refused():
    with pytest.raises(InputError, match="mix_pct"):
        CALCULATORS["spbi"].run(CALCULATORS["spbi"].example | {"mix_pct": [0.7, 0.1, 0.2]})


def test_a_result_becomes_the_projects_measured_correction(surveyed, project, other_project, staff, web):
    survey = surveyed("cpx", "Start,CPX,Surface\n0,101.9,Grade 4\n")
    web(staff).post(reverse("surveys:correction", args=[project.pk, survey.pk]), {"surface": "Grade 4"})
    used = corrections_for(project).correct("1CHIP 4", 10, 70)
    assert (used.correction_db, used.status) == (6.64, "measured")
    assert corrections_for(other_project).correct("1CHIP 4", 10, 70).correction_db == 5


def test_the_form_asks_only_for_its_kinds_settings(project, staff, web):
    url = reverse("surveys:add", args=[project.pk])
    assert set(web(staff).post(f"{url}?kind=pass-by", {"name": "A"}).context["form"].errors) == set(SITE)
    web(staff).post(f"{url}?kind=spbi", {"name": "B"})
    assert Survey.objects.get().kind == "spbi"


def test_the_answer_says_louder_or_quieter_and_what_a_correction_is(surveyed):
    rows = "Surface,Vehicle,LAmax,Speed\nAC-10,Car,73,50\nGrade 3,Car,77,50\nPA-10,Car,71.5,50\n"
    found = services.findings_of(surveyed(Kind.MAXIMUM, rows))
    assert found.answer == "Against AC-10, for cars, PA-10 is 1.5 dB quieter and Grade 3 is 4.0 dB louder."
    assert "lower is quieter" in found.explanation
