"""Numbers with their nouns."""


def counted(number: float, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "night"), counted(1200, "address", "addresses"), counted(2.5, "year")
    ('1 night', '1,200 addresses', '2.5 years')
    """
    return f"{number:,.10g} {noun if number == 1 else plural or noun + 's'}"
