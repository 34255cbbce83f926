"""A cache in this process, which is empty after a restart or an upgrade. Django's default one is in the database."""

from typing import cast

from django.core.cache import BaseCache, caches
from django.utils.connection import ConnectionProxy

memory = cast(BaseCache, ConnectionProxy(caches, "memory"))
