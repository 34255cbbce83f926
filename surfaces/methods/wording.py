"""Figures as the surface pages and reports show them."""


def signed(value_db: float | None) -> str:
    """A correction or a change, to a tenth of a decibel.

    >>> signed(7), signed(-0.26), signed(-0.04), signed(None)
    ('+7.0', '−0.3', '0.0', '–')
    """
    if not isinstance(value_db, int | float):
        return "–"
    return f"{value_db:+.1f}".replace("-", "−") if round(value_db, 1) else "0.0"


def dollars(amount: float | None) -> str:
    """An estimate, to three significant figures.

    >>> dollars(1_234_567), dollars(-45.678), dollars(0)
    ('$1,230,000', '−$45.70', '$0')
    """
    if not isinstance(amount, int | float):
        return "–"
    rounded = float(f"{abs(amount):.3g}")
    return f"{'−' if amount <= -0.005 else ''}${rounded:,.2f}".removesuffix(".00")
