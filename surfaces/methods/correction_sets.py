"""The published correction sets that are built in. The set in force is not among them: an administrator loads it."""

from surfaces.methods.corrections import CorrectionSet, Status
from surfaces.methods.matching import Matching, Row

NZ_2022_DRAFT = CorrectionSet(
    key="nz-2022-draft",
    title="New Zealand 2022",
    status=Status.DRAFT,
    source="Road surface noise corrections, part 2: light vehicles (WSP, 2022), table 5-1 and section 4.3.2",
    matching=Matching.CLASSES,
    rows=(
        Row("Grade 2 or 3", 7),
        Row("Grade 4", 5),
        Row("Grade 5 or 6", 4),
        Row("SMA-14", 2),
        Row("SMA-10", 0),
        Row("PA-10 30 mm", -1),
        Row("PA-10 50 mm", -4),
        Row("PA-7 40 mm", -5),
    ),
)

# The 2014 guide took these rows unchanged from research report 326.
_SHARED_ROWS = (
    Row("Grade 6", 3, -2),
    Row("Grade 5", 3, -2),
    Row("Grade 4", 3, -2),
    Row("Grade 3", 4, 1),
    Row("Grade 2", 6, 1, indicative=True),
    Row("Grade 4/6", 5, 1),
    Row("Grade 3/5", 6, 1),
    Row("Grade 3/6", 6, 1),
    Row("Grade 2/4", 6, 1, indicative=True),
    Row("AC-10", 0, 0),
    Row("AC-14", 0, 0),
    Row("AC-16", 0, 0, indicative=True),
    Row("SMA-10", 1.5, -1.5),
    Row("SMA-11", 1.5, -1.5),
    Row("SMA-14", 1.5, -1.5, indicative=True),
)

NZ_2014 = CorrectionSet(
    key="nz-2014",
    title="New Zealand 2014",
    status=Status.WITHDRAWN,
    source="Guide to state highway road surface noise (NZ Transport Agency, 2014), table 2.1",
    offset_db=-2,
    speeds_kmh=(40, None),
    rows=(
        *_SHARED_ROWS,
        Row("Slurry-7", 2, 0, indicative=True),
        Row("Cape-7", 3, 1, indicative=True),
        Row("Cape-5", 2, -1, indicative=True),
        Row("Cape-3", 0, -1, indicative=True),
        Row("PA-10", 0, -2),
        Row("PA-10-HV", -2, -3),
        Row("PA-TL", -2, -4),
        Row("BBM-14", 3, 0),
    ),
)

# The report names porous asphalt by its largest stone, so its OGPA-14 is also today's PA-10 (2014 guide, table 1.1).
NZ_2007 = CorrectionSet(
    key="nz-2007",
    title="New Zealand 2007 research",
    status=Status.SUPERSEDED,
    source="Road surface effects on traffic noise: stage 3 (Land Transport NZ research report 326, 2007), table 8.1",
    offset_db=-2,
    speeds_kmh=(50, 100),
    rows=(
        *_SHARED_ROWS,
        Row("OGPA-14, 20% voids", 0, -2, covers=("PA-14", "PA-10", "OGPA")),
        Row("OGPA-14, 30% voids", -2, -3, covers=("PA-14-HV", "PA-10-HV")),
        Row("70 mm double-layer OGPA", -2, -4, covers=("PA-TL",)),
        Row("OGPA-25", 3.5, -1, indicative=True),
        Row("Cape seal #2/Type 3", 3, 1, indicative=True),
        Row("Cape seal #3/Type 2", 2, -1, indicative=True),
        Row("Cape seal #4/Type 1", 0, -1, indicative=True),
        Row("Slurry seal Type 3", 1, -1, indicative=True),
        Row("Macadam", 3, 0),
    ),
)

QLD_2005 = CorrectionSet(
    key="qld-2005",
    title="Queensland 2005",
    status=Status.COMPARISON,
    source="The Queensland Department of Main Roads Pavement Surface Noise Resource Manual (Hall and Samuels, 2005), "
    "table IV, relative to dense graded asphalt",
    matching=Matching.FAMILY,
    rows=(
        Row("Open graded asphaltic concrete", -2.5),
        Row("Stone mastic asphaltic concrete", -0.9),
        Row("Dense graded asphaltic concrete", 0),
        Row("Chip seal", 2.3),
        Row("Portland cement concrete", 3.8),
    ),
)

BUILT_IN = {published.key: published for published in (NZ_2022_DRAFT, NZ_2014, NZ_2007, QLD_2005)}
