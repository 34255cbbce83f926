import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from surfaces.methods.correction_sets import NZ_2014, NZ_2022_DRAFT
from surfaces.methods.reseal.changes import Layer, find_changes
from surfaces.methods.reseal.check import Check
from surfaces.methods.reseal.impact import noisier_reading


def layer(row, start, end, surface, date="", lane="", road="002-0946"):
    return Layer(row, road, lane, start, end, surface, date)


def found(laid, planned=()):
    return sorted(
        (c.start_m, c.end_m, c.before and c.before.surface, c.after.surface, c.lanes)
        for c in find_changes([], laid, planned)
    )


def test_an_export_gives_each_top_layer_against_the_one_beneath():
    laid = [
        layer(2, 50, 150, "C", "2021-03-01"),
        layer(3, 0, 100, "A", "2005-01-01"),
        layer(4, 0, 80, "B", "2012-01-01"),
    ]
    assert found(laid) == [(0, 50, "A", "B", ()), (50, 80, "B", "C", ()), (80, 100, "A", "C", ())]


def test_a_programme_builds_on_its_own_earlier_years():
    planned = [layer(2, 0, 100, "C", "2033/34"), layer(3, 0, 150, "B", "2027/28")]
    assert found([layer(2, 0, 100, "A")], planned) == [
        (0, 100, "A", "B", ()),
        (0, 100, "B", "C", ()),
        (100, 150, None, "B", ()),
    ]


def test_side_by_side_lanes_and_other_roads_are_not_a_change():
    laid = [layer(2, 0, 100, "A", lane="L"), layer(3, 0, 100, "B", lane="R"), layer(4, 0, 100, "C", road="1201")]
    assert found(laid) == []
    assert found(laid, [layer(2, 0, 100, "B")]) == [(0, 100, "A", "B", ("L",)), (0, 100, "B", "B", ("R",))]


def test_a_reseal_in_short_rows_is_one_change():
    assert found([layer(2, 0, 100, "A")], [layer(n, n, n + 20, "B") for n in range(0, 100, 20)]) == [
        (0, 100, "A", "B", ())
    ]


@given(st.lists(st.tuples(st.integers(0, 30), st.integers(0, 12), st.sampled_from("ABC")), max_size=12))
def test_changes_agree_with_stacking_metre_by_metre(rows):
    laid = [layer(n + 2, start, start + length, name, f"{2000 + n}") for n, (start, length, name) in enumerate(rows)]
    stacks = {metre: [each.surface for each in laid if each.start_m <= metre < each.end_m] for metre in range(45)}
    by_metre = {metre: [old, new] for start, end, old, new, _ in found(laid) for metre in range(start, end)}
    assert by_metre == {metre: stack[-2:] for metre, stack in stacks.items() if len(stack) > 1}


def test_changes_are_ranked_and_an_unknown_surface_is_named_by_row():
    new = ["PA-10 50 mm", "SMA-10", "moon dust", "Grade 5", "Grade 3"]
    planned = [layer(row, 100 * row, 100 * row + 50, surface) for row, surface in enumerate(new, start=2)]
    changes = Check(NZ_2022_DRAFT, (None, None)).run([layer(2, 0, 1000, "SMA-10")], planned).changes
    assert [(row["change_db"], row["verdict"]) for row in changes] == [
        *((7, "noisier"), (4, "noisier"), (None, "unknown"), (0, "same"), (-4, "quieter"))
    ]
    assert changes[2]["reading"].startswith("Row 4: The surface “moon dust”")


def test_a_set_with_truck_values_needs_traffic_from_somewhere():
    files = [layer(2, 0, 50, "AC-10")], [layer(2, 0, 50, "Grade 3/5")]
    assert "needs the speed" in Check(NZ_2014, (None, None)).run(*files).changes[0]["reading"]
    assert round(Check(NZ_2014, (10, 70)).run(*files).changes[0]["change_db"], 1) == 4.3  # Table 2.2


def test_the_reading_keeps_to_the_guides_bands():
    said = noisier_reading(np.array([72.0, 71, 65, 55]), np.array([2.0, 0.8, 4, 4]))
    assert "2 PPFs already over 70 dB: a 10% rise" in said
    assert "1 PPF at 60 to 70 dB: the guide gives no figure" in said
    assert "1 PPF under 60 dB: a 5% rise" in said
