"""What a road surface is, and its one canonical name. Terms follow the surface guide (2014), tables 1.1 and 4.2."""

from dataclasses import dataclass
from enum import StrEnum


class Family(StrEnum):
    CHIPSEAL = "chipseal"
    TEXTURISING = "texturising"
    SLURRY = "slurry"
    CAPE = "cape"
    DENSE = "dense"
    SMA = "sma"
    POROUS = "porous"
    MACADAM = "macadam"
    CONCRETE = "concrete"
    OTHER = "other"


ASPHALTS = frozenset({Family.DENSE, Family.SMA, Family.POROUS, Family.MACADAM})

TWO_COAT = "two-coat"
ULTRA_THIN = "ultra-thin"
HIGH_VOIDS = "HV"
HIGH_STRENGTH = "HS"
TWIN_LAYER = "TL"

_PREFIXES = {
    Family.SLURRY: "Slurry",
    Family.CAPE: "Cape",
    Family.DENSE: "AC",
    Family.SMA: "SMA",
    Family.POROUS: "PA",
    Family.MACADAM: "BBM",
    Family.CONCRETE: "Concrete",
}
_UNSIZED = {"Slurry": "Slurry seal", "Cape": "Cape seal", "PA": "OGPA", "BBM": "Macadam"}


@dataclass(frozen=True)
class Surface:
    """A surface as far as its name describes it. What the name leaves out stays empty; nothing is assumed."""

    family: Family
    variant: str = ""
    """The kind of seal ("two-coat", "racked-in") or mix ("HV", "TL"). Empty for single-coat seals and plain mixes."""
    grades: tuple[int, ...] = ()
    """Chip grades, largest chip (lowest grade) first."""
    size_mm: int | None = None
    thickness_mm: float | None = None
    epoxy: bool = False
    polymer: bool = False
    grooved: bool = False
    underlying: "Surface | None" = None
    """The chipseal beneath a texturising seal."""

    @property
    def name(self) -> str:
        """The canonical name, which parses back to this surface.

        >>> Surface(Family.POROUS, size_mm=7, thickness_mm=40, epoxy=True).name
        'EPA-7 40 mm'
        """
        parts = [
            self._stem(),
            f"{self.thickness_mm:g} mm" if self.thickness_mm else "",
            "thick" if self.thickness_mm and self.thickness_mm < 25 else "",
            "epoxy" if self.epoxy and self.family is not Family.POROUS else "",
            "PMB" if self.polymer else "",
            "grooved" if self.grooved else "",
            f"over {self.underlying.name}" if self.underlying else "",
        ]
        return " ".join(filter(None, parts))

    def __str__(self) -> str:
        return self.name

    def _stem(self) -> str:
        if self.family is Family.OTHER:
            return self.variant.capitalize()
        if self.family in (Family.CHIPSEAL, Family.TEXTURISING):
            return self._seal_stem()
        prefix = _PREFIXES[self.family]
        if self.variant == ULTRA_THIN:
            return f"UTA-{self.size_mm}" if self.size_mm else "UTA"
        if self.epoxy and self.family is Family.POROUS:
            prefix = "EPA"
        stem = "-".join(str(part) for part in (prefix, self.size_mm, self.variant) if part)
        return _UNSIZED.get(stem, stem)

    def _seal_stem(self) -> str:
        kind = "texturising" if self.family is Family.TEXTURISING else self.variant
        if not self.grades:
            return f"{kind} seal".capitalize() if kind else "Chipseal"
        grades = "Grade " + "/".join(map(str, self.grades))
        implied = TWO_COAT if len(self.grades) > 1 else ""
        return grades if kind == implied else f"{grades} {kind} seal"
