from functools import partial
from typing import TYPE_CHECKING

from assessments.documents.figures import GREY, RED, TEAL
from assessments.parsing.result import Row
from surfaces.methods.surveys import pass_by, uncertainty
from surfaces.methods.wording import signed
from surfaces.surveys.findings import REPORT_2022, Findings, Listing, budget_listing
from surfaces.surveys.models import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes

METHOD = (
    f"This follows the {REPORT_2022}: section 3.1, table 4-2 and appendices C and E. It is a draft method for light "
    "vehicles, measured 10 m from the lane's edge and 1.2 m up. SEL (sound exposure level) is the whole sound energy "
    "of one pass. Each vehicle in a cluster takes an equal share, and counts once in the average. The uncertainty "
    "budget takes the report's equipment and care to have been matched."
)


def analyse(survey: Survey, rows: list[Row]) -> Findings:
    named = {name.strip() for name in survey.outliers.split(",")} - {""}
    events = [
        pass_by.Event(
            row["event"],
            pass_by.sel_db(row["levels_db"]) if row["sel_db"] is None else row["sel_db"],
            row["speed_kmh"],
            row["vehicles"],
            row["leave_out"] or row["event"] in named,
        )
        for row in rows
    ]
    warnings = [
        f"There is no pass-by called “{name}” to leave out." for name in sorted(named - {e.name for e in events})
    ]
    if (mean := pass_by.average(events)) is None:
        return Findings("Every pass-by is left out, so there is no result.", METHOD, [_each(events)], warnings)
    if mean.suspect:
        warnings.append(
            f"Over {pass_by.SUSPECT_DB:.1f} dB from the median, and still counted: {', '.join(mean.suspect)}. "
            "If they were unusual vehicles, list them under the survey's outliers."
        )
    assert survey.air_temperature_c is not None  # This kind of survey needs both.
    assert survey.soft_ground_pct is not None
    steps = {
        "Energy mean for one vehicle at 75 km/h": mean.sel_db,
        "To 15 °C": pass_by.temperature_correction_db(survey.air_temperature_c),
        "To hard ground": pass_by.ground_correction_db(survey.soft_ground_pct),
    } | ({} if survey.vehicle_offset_db is None else {"Test vehicle's offset": survey.vehicle_offset_db})
    site_db, budget = sum(steps.values()), _budget(survey, mean)
    correction_db, margin_db = pass_by.correction_db(site_db), uncertainty.expanded(budget)
    steps |= {"Site SEL": site_db, **pass_by.ADJUSTMENTS_DB, "Less CRTN's own SEL for a car": -pass_by.CRTN_CAR_SEL_DB}
    return Findings(
        f"{survey.surface} measures {site_db:.1f} ± {margin_db:.1f} dB SEL (sound exposure level) "
        f"over {mean.vehicles:,} pass{'es' if mean.vehicles > 1 else ''}, "
        f"which is a correction to CRTN of {signed(correction_db)} dB.",
        METHOD,
        [
            Listing("Working", ["Step", "dB"], [*steps.items(), ("Correction to CRTN", correction_db)], places=2),
            budget_listing("Uncertainty of the site SEL", budget),
            _each(events),
        ],
        warnings,
        corrections={survey.surface: correction_db},
        figures={
            "sel_db": site_db,
            "uncertainty_db": margin_db,
            "vehicles": mean.vehicles,
            "speed_kmh": mean.speed_kmh,
        },
        draw=partial(_draw, events, mean.sel_db),
        plot_title="Each vehicle's level, corrected to 75 km/h, against its speed",
    )


def _budget(survey: Survey, mean: pass_by.Average) -> tuple[uncertainty.Component, ...]:
    difference_kmh = mean.speed_kmh - pass_by.REFERENCE_KMH
    if survey.vehicle_offset_db is None:
        return uncertainty.site_average(mean.vehicles, difference_kmh)
    error_db = uncertainty.TEST_VEHICLE_ERROR_DB if survey.offset_error_db is None else survey.offset_error_db
    return uncertainty.from_test_vehicle(difference_kmh, error_db)


def _each(events: list[pass_by.Event]) -> Listing:
    return Listing(
        "Pass-bys",
        ["Pass-by", "SEL (dB)", "Speed (km/h)", "Vehicles", "Each at 75 km/h (dB)", "Leave out", "Why"],
        [
            (
                e.name,
                e.sel_db,
                e.speed_kmh,
                e.vehicles,
                e.each_at_reference_db,
                "Yes" if e.left_out else "No",
                e.left_out,
            )
            for e in events
        ],
    )


def _draw(events: list[pass_by.Event], mean_db: float, axes: "Axes") -> None:
    for left_out, label, colour, marker in ((False, "Counted", TEAL, "o"), (True, "Left out", RED, "x")):
        if chosen := [event for event in events if bool(event.left_out) == left_out]:
            speeds, levels = [e.speed_kmh for e in chosen], [e.each_at_reference_db for e in chosen]
            axes.scatter(speeds, levels, label=label, color=colour, marker=marker)
    axes.axhline(mean_db, color=GREY, linestyle="--", label=f"Energy mean, {mean_db:.1f} dB")
    axes.set(xlabel="Speed (km/h)", ylabel="SEL at 75 km/h (dB)")
