from functools import lru_cache

from django.urls import reverse


@lru_cache(maxsize=16_384)
def address_of(route: str, *arguments: int) -> str:
    """`reverse`, remembered for the menus and rows that most pages repeat."""
    return reverse(route, args=arguments)
