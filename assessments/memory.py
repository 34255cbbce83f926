"""A cache in this process, which is empty after a restart or an upgrade. Django's default one is in the database."""

from typing import Any

from django.core.cache import caches
from django.utils.connection import ConnectionProxy

memory: Any = ConnectionProxy(caches, "memory")
