"""When each step of a complaint falls due. The guide sets no times, so each project sets its own."""

from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta

from django.utils import timezone

NIGHT_STARTS, NIGHT_ENDS = time(20), time(7, 30)


@dataclass(frozen=True)
class Allowances:
    respond_hours: int = 2
    investigate_days: int = 2
    follow_up_days: int = 7
    close_days: int = 14

    def due(self, received_at: datetime) -> dict[str, datetime]:
        received = received_at.astimezone(UTC)
        return {
            "immediate_action": received + timedelta(hours=self.respond_hours),
            "investigation": received + timedelta(days=self.investigate_days),
            "follow_up": received + timedelta(days=self.follow_up_days),
            "closure": received + timedelta(days=self.close_days),
        }


def daytime_from(moment: datetime) -> datetime:
    """`moment`, or the next morning if it is at night: nobody is rung at night unless they asked."""
    local = timezone.localtime(moment)
    if NIGHT_ENDS <= local.time() < NIGHT_STARTS:
        return local
    morning = local.date() + timedelta(days=local.time() >= NIGHT_STARTS)
    return datetime.combine(morning, NIGHT_ENDS, local.tzinfo)
