"""Street addresses as people type them."""

import re
from collections import Counter
from collections.abc import Iterable

from assessments.methods.address_spelling import comparable

__all__ = ["by_street", "comparable", "delivery_order", "street_and_number"]


def delivery_order(address: str) -> tuple[str, int, int, str]:
    """Street by street, one side and then the other, as someone would walk it.

    >>> sorted(["10 Rātā Road", "3 Rata Rd", "2 Rātā Road", "Awaiti School"], key=delivery_order)
    ['Awaiti School', '2 Rātā Road', '10 Rātā Road', '3 Rata Rd']
    """
    plain = comparable(address)
    if numbered := re.fullmatch(r"(?:\w+/)?(\d{1,9})[a-z]? (.+)", plain):
        return numbered[2], int(numbered[1]) % 2, int(numbered[1]), plain
    return plain, 0, 0, plain


def street_and_number(address: str) -> tuple[str, int | None]:
    """
    >>> street_and_number("Flat 2, 14A Kōwhai St"), street_and_number("Awaiti School")
    (('kowhai street', 14), ('awaiti school', None))
    """
    street, _, number, _ = delivery_order(address)
    return street, number or None


def by_street(addresses: Iterable[str]) -> list[str]:
    """Each street named once.

    >>> by_street(["10 Rātā Road", "2A Rātā Road", "Awaiti School", "3 Rata Rd"])
    ['Awaiti School', '2A, 3, 10 Rātā Road']
    >>> by_street(["Building 7", "Awaiti School", "Building 12", "Awaiti School"])
    ['Awaiti School (2 buildings)', 'Buildings 7, 12']
    """
    streets: dict[str, tuple[str, list[str]]] = {}
    counts, unaddressed = Counter(addresses), []
    for address in sorted(counts, key=lambda each: (delivery_order(each)[0], *delivery_order(each)[2:])):
        if outline := re.fullmatch(r"Building (\d+)", address):
            unaddressed.append(outline[1])
        elif numbered := re.fullmatch(r"(\S*\d\w?) ([^,]+).*", address.strip()):
            streets.setdefault(comparable(numbered[2]), (numbered[2], []))[1].append(numbered[1])
        else:
            streets[address] = (f"{address} ({counts[address]} buildings)" if counts[address] > 1 else address, [])
    named = [f"{', '.join(numbers)} {street}".strip() for street, numbers in streets.values()]
    if unaddressed:
        named.append(f"{'Buildings' if unaddressed[1:] else 'Building'} {', '.join(sorted(unaddressed, key=int))}")
    return named
