"""Keeps verdicts and follow-ups in step with their records, however those are saved, archived or restored."""

from django.db.models.signals import post_save, pre_save
from django.dispatch import receiver

from construction.monitoring.models import Exclusion, Log, NoiseSheet, ShortEvent, VibrationSheet
from construction.monitoring.models.sheets import AnySheet

# The judging modules are imported on use: they bring in the whole prediction engine, which start-up does not need.


@receiver(pre_save, sender=NoiseSheet)
@receiver(pre_save, sender=VibrationSheet)
def note_limits(instance: AnySheet, raw: bool, **_: object) -> None:
    from construction.monitoring.sheets import services

    if not raw and not instance.archived_at:
        services.note_limits(instance)


@receiver(post_save, sender=NoiseSheet)
@receiver(post_save, sender=VibrationSheet)
@receiver(post_save, sender=ShortEvent)
def review_sheet(instance: AnySheet | ShortEvent, raw: bool, **_: object) -> None:
    from construction.monitoring.sheets import services

    if not raw:
        services.review(instance.parent if isinstance(instance, ShortEvent) else instance)


@receiver(post_save, sender=Log)
@receiver(post_save, sender=Exclusion)
def judge_log(instance: Log | Exclusion, raw: bool, **_: object) -> None:
    from construction.monitoring.logs import services

    if not raw:
        services.judge(instance.parent if isinstance(instance, Exclusion) else instance)
