"""An activity's address list as a spreadsheet."""

from django.http import HttpResponse

from assessments.documents.responses import download
from assessments.documents.spreadsheets import Sheet, workbook
from construction.activities.models import Activity
from construction.methods.neighbours import notify_by
from construction.neighbours import services


def address_workbook(activity: Activity) -> HttpResponse:
    due = notify_by(services.first_shift(activity))
    headings = ["Address", "Why", "Distance (m)", "Noise (dB LAeq)", "Limit (dB)", "Tell by", "Status", "Told"]
    rows = [
        [
            recipient.effect.label,
            "; ".join(recipient.reasons),
            recipient.effect.distance_m and round(recipient.effect.distance_m),
            recipient.effect.level_db,
            recipient.effect.limit_db,
            due,
            recipient.standing,
            recipient.told_at,
        ]
        for recipient in services.recipients(activity)
    ]
    return download(workbook([Sheet("Who to tell", headings, rows)]), f"Who to tell about {activity}.xlsx")
