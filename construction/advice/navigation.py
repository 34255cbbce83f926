from typing import Any

from assessments.pages.hooks import Panel
from construction.activities.models import Activity


def _with_variants(request: Any, activity: Activity) -> dict[str, Any] | None:
    return {"activity": activity} if activity.variant_of_id or activity.variants.active().exists() else None


PANELS = [Panel("activity", "construction/advice/_compare_link.html", _with_variants, order=45)]
