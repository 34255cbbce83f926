from django.core.cache.backends.base import DEFAULT_TIMEOUT
from django.core.cache.backends.db import DatabaseCache
from django.utils import timezone

from assessments.accounts.models import CacheEntry


class LoudDatabaseCache(DatabaseCache):
    """Django's hides a failed write, which allauth then takes for too many tries at a password."""

    def add(self, key: str, value: object, timeout: float | None = DEFAULT_TIMEOUT, version: int | None = None) -> bool:
        if super().add(key, value, timeout, version):
            return True
        if not self.has_key(key, version):
            # Either another process has just let the key go, or nothing can be written, in which case this raises.
            CacheEntry.objects.update_or_create(cache_key="write-check", defaults={"expires": timezone.now()})
        return False
