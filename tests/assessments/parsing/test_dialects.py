"""A table written in a random dialect reads back as the same rows."""

import csv
import random

import pytest

from tests.files import delimited, rows, xlsx

HEADINGS = {
    "name": ["Equipment", "Plant / Equipment", "Item description", "Machine"],
    "quantity": ["Qty", "No. of units", "Quantity", "Number of machines"],
    "on_time_pct": ["On-time (%)", "% on time", "Utilisation", "Duty cycle"],
}
# Each heading, and how far its level is above the level at 10 m.
LEVELS = {"Level at 10 m (dB)": 0, "LAeq @ 10m": 0, "SWL dB(A)": 28, "Sound power, Lw": 28, "SPL at 1 m": 20}
NAMES = ["Roller, 12 t", 'Saw 14" blade', "Sweeper; large", "Total station", "=Paver", "Café van", "Crane | 50 t"]


def plant_list(rng, unicode):
    names = rng.sample(NAMES + ["Ōtaki digger"] * unicode, rng.randint(1, 6))
    return [(name, rng.randint(1, 9), rng.randint(2, 20) * 5, rng.randint(600, 950) / 10) for name in names]


def written(rng, plant, number):
    level = rng.choice(list(LEVELS))
    case = rng.choice([str, str.upper, str.lower, lambda text: f" {text}\xa0"])
    header = [case(text) for text in (*map(rng.choice, HEADINGS.values()), level, "Supplier")]
    count, percent, decibels = (rng.choice(forms) for forms in (["{}", "{} No."], ["{}", "{}%"], ["{}", "{} dB"]))
    body = [
        [name, count.format(quantity), percent.format(on), decibels.format(number(db + LEVELS[level])), "Hire"]
        for name, quantity, on, db in plant
    ]
    order = rng.sample(range(5), 5)
    header, *body = ([row[at] for at in order] for row in (header, *body))
    for extra in ([], [""] * 5, header):
        if rng.random() < 0.3:
            body.insert(rng.randint(1, len(body)), extra)
    above = rng.choice([[], [["Plant list"], []], [["Project:", "SH2 reseal"], ["Date:", "3/4/2027"], [""] * 5]])
    below = rng.choice([[], [["Total", "9"]], [[], ["Note: levels from the supplier"], ["Page 1 of 1"]]])
    margin = [""] * rng.choice([0, 0, 2])
    return [margin + row for row in (*above, header, *body, *below)]


def check(content, plant):
    got = rows("equipment", content, "name", "quantity", "on_time_pct", "lp10_db")
    assert got == [(*row[:3], pytest.approx(row[3])) for row in plant], content


def test_text_dialects():
    for seed in range(150):
        rng = random.Random(seed)
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
        separator, mark = rng.choice(",;\t|"), rng.choice(".,")
        plant = plant_list(rng, unicode=encoding != "cp1252")
        table = written(rng, plant, lambda value, mark=mark: f"{value:.1f}".replace(".", mark))
        line_end = rng.choice(["\n", "\r\n", "\r"])
        text = delimited(table, separator, line_end, rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
        check((rng.choice(["", "", f"sep={separator}{line_end}"]) + text).encode(encoding), plant)


@pytest.mark.parametrize("seed", range(3))
def test_workbook_dialects(seed):
    rng = random.Random(seed)
    plant = plant_list(rng, unicode=True)
    cover = [["Description", "Night works"], ["Revision", "B"]]
    check(xlsx({"Cover": cover, "Week 3": written(rng, plant, "{:.1f}".format), "Empty": []}), plant)
