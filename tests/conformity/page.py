"""Writes docs/conformity.md from the reference cases: python -m tests.conformity.page

Each file in cases/ has a `title`, lists of what is `unchecked` and `not_modelled`, and `cases`. A case has a
`calculator`, `name`, `input`, `expect` (values by dotted path) and `tolerance`, and either the source that it is
`published_in` or the arithmetic of its `working`. A file may also have `notes`, and `differences`: headings for a
table with one row a case.
"""

import json
from pathlib import Path

from roadnoise.catalogues import CALCULATORS

PAGE = Path(__file__).parents[2] / "docs" / "conformity.md"
GROUPS = [json.loads(file.read_text(encoding="utf-8")) for file in sorted(Path(__file__).parent.glob("cases/*.json"))]
CASES = [case for group in GROUPS for case in group["cases"]]

INTRODUCTION = """\
# Conformity

This page compares Roadnoise's calculators with reference answers. `python -m tests.conformity.page` writes it from
`tests/conformity/cases/`, and the test suite fails if a case disagrees or the page is out of date.

- A **published** answer is printed in the source named beside it, with any adjustment stated there. For CRTN the
  source prints only equations and one correction, so those cases put a round traffic flow into them.
- A **worked-out** answer was calculated from the equations by an AI language model, apart from the product's code.
  It shows that the code follows our reading of a method, not that the reading is right. The arithmetic is in the
  case's file, where `shadow` and `lit` are CRTN's barrier polynomials and `atan` is in degrees.
- An **unchecked** rule is built without its governing text to hand.

Roadnoise claims no conformance beyond these cases.
"""


def comparisons(case):
    """Each expected value's path, with what is expected and what the calculator gives."""
    result = CALCULATORS[case["calculator"]].run_json(case["input"])
    for path, expected in case["expect"].items():
        found = result
        for key in path.split("."):
            found = found[int(key) if isinstance(found, list) else key]
        yield path, expected, found


def is_number(value):
    return type(value) in (int, float)


def matches(expected, found, tolerance):
    """A word, a date, a yes or no, or the lack of a limit must be exactly as expected."""
    if is_number(expected) and is_number(found):
        return abs(found - expected) <= tolerance
    return type(found) is type(expected) and found == expected


def agrees(case):
    return all(matches(expected, found, case["tolerance"]) for _, expected, found in comparisons(case))


def shown(value, number_format=""):
    return (
        format(value, number_format) if is_number(value) else {True: "yes", False: "no", None: "none"}.get(value, value)
    )


def table(headings, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (headings, ["---"] * len(headings), *rows))


def split(cases):
    return [case for case in cases if "published_in" in case], [case for case in cases if "published_in" not in case]


def summary():
    rows = [
        [group["title"], *(f"{sum(map(agrees, cases))} of {len(cases)}" for cases in split(group["cases"]))]
        for group in GROUPS
    ]
    without = ", ".join(f"`{name}`" for name in sorted(set(CALCULATORS) - {case["calculator"] for case in CASES}))
    yield table(["Topic", "Published answers that agree", "Worked-out answers that agree"], rows)
    yield f"Every calculator has a case{f', except {without}' if without else ''}."


def case_table(cases, with_source):
    headings = ["Case", "Result", "Reference", "Roadnoise", "Within", "Agrees", *["Source"] * with_source]
    rows = [
        [case["name"], f"`{path}`", shown(expected), shown(found, ".2f"), case["tolerance"]]
        + ["Yes" if agrees(case) else "**No**"]
        + [case.get("published_in")] * with_source
        for case in cases
        for path, expected, found in comparisons(case)
    ]
    return table(headings, rows)


def difference_table(cases, headings):
    paths = list(cases[0]["expect"])
    rows = []
    for case in cases:
        differences = {path: f"{found - expected:+z.2f}" for path, expected, found in comparisons(case)}
        cells = [differences.get(path, "see below") for path in paths]
        rows.append([case["name"], f"{case['expect'][paths[0]]:.2f}", *cells])
    return table(["Case", f"Published, {headings[0]}", *headings], rows)


def topic(group):
    yield f"## {group['title']}"
    published, worked_out = split(group["cases"])
    if "differences" in group:
        introduction, *notes = group["notes"]
        yield from ("### Published answers", introduction, difference_table(published, group["differences"]), *notes)
    elif published:
        yield from ("### Published answers", case_table(published, with_source=True))
    if worked_out:
        yield from ("### Worked-out answers", case_table(worked_out, with_source=False))
    for heading, items in (("Unchecked", group["unchecked"]), ("Not modelled", group["not_modelled"])):
        if items:
            yield from (f"### {heading}", "\n".join(f"- {item}" for item in items))


def render():
    blocks = [INTRODUCTION.rstrip(), *summary(), *(block for group in GROUPS for block in topic(group))]
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
