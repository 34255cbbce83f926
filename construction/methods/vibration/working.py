"""How one machine's figures at one building were reached."""

from dataclasses import dataclass

from assessments.calculator_kit.spec import Step
from assessments.methods.decibels import whole_db
from construction.methods.vibration import sound
from construction.methods.vibration.assessment import NEAREST_M
from construction.methods.vibration.buildings import FOUNDATION_NAMES, STOREY_RULES
from construction.methods.vibration.checks import (
    CHECKS,
    SOUND_CHECKS,
    Building,
    Check,
    Rules,
    checks_for,
    site_constant_of,
    sound_db,
)
from construction.methods.vibration.criteria import CATEGORY_NAMES, TONES, Limits, frequency_warnings
from construction.methods.vibration.equations import GUIDE
from construction.methods.vibration.sources import Blasting, Source, Tunnelling
from construction.methods.vibration.wording import level_text


@dataclass(frozen=True)
class Verdict:
    check: str
    level: float
    limits: Limits
    category: int
    source: str

    @property
    def title(self) -> str:
        return CHECKS[self.check]

    @property
    def level_text(self) -> str:
        return level_text(self.check, self.level, *self.limits)

    @property
    def name(self) -> str:
        return CATEGORY_NAMES[self.category]

    @property
    def tone(self) -> str:
        return TONES[self.category]

    @property
    def unit(self) -> str:
        return "dB" if self.check in SOUND_CHECKS else "mm/s"


@dataclass(frozen=True)
class Working:
    steps: list[Step]
    verdicts: list[Verdict]
    warnings: list[str]


def source_warnings(source: Source, rules: Rules) -> list[str]:
    """What a reader should know about this source's results at any distance."""
    warnings = [*source.notes(rules.ground), *frequency_warnings(source.frequency_hz)]
    if isinstance(source, Blasting):
        warnings += [source.CAUTION, *sound.site_constant_warnings(site_constant_of(source))]
        if source.site_constant is None:
            warnings.append("No site constant is given, so airblast is for a charge on the surface, the loudest case.")
    return warnings


def explain(source: Source, distance_m: float, building: Building, rules: Rules) -> Working:
    warnings = source_warnings(source, rules)
    if distance_m < NEAREST_M:
        distance_m = NEAREST_M
        warnings.append(f"The receiver is within {NEAREST_M:g} m of the work, and is taken to be that far away.")
    free_field = float(source.ppv(distance_m, rules.ground))
    steps = [*source.working(distance_m, rules.ground), *_building_steps(free_field, building, rules)]
    warnings += source.distance_warnings(distance_m)
    if isinstance(source, Blasting):
        steps += sound.airblast_working(distance_m, source.charge_kg, site_constant_of(source))
    if isinstance(source, Tunnelling):
        radial_m = (distance_m**2 + source.tunnel_depth_m**2) ** 0.5
        steps += sound.ground_borne_working(radial_m)
        warnings += sound.ground_borne_warnings(radial_m)
    level_db = float(sound_db(source, distance_m))
    verdicts = [_verdict(check, free_field, level_db, source, rules) for check in checks_for(source, building, rules)]
    return Working(steps, verdicts, list(dict.fromkeys(warnings)))


def _building_steps(free_field: float, building: Building, rules: Rules) -> list[Step]:
    foundation = free_field * building.foundation_factor
    floor_factor = building.floor_factor(rules) / building.foundation_factor
    resonance = "doubled for floor resonance" if building.resonant_floor else "no floor resonance"
    return [
        Step(
            term=f"At the foundation ({FOUNDATION_NAMES[building.foundation].lower()})",
            equation=f"{free_field:.4g} × {building.foundation_factor:g}",
            value=foundation,
            unit="mm/s",
            source=f"{GUIDE}, table 9, top of the range",
        ),
        Step(
            term=f"On the worst floor ({resonance})",
            equation=f"{foundation:.4g} × {floor_factor:.3g}",
            value=foundation * floor_factor,
            unit="mm/s",
            source=f"{GUIDE}: {STOREY_RULES[rules.storey_rule].lower()}",
        ),
    ]


def _verdict(check: Check, free_field: float, level_db: float, source: Source, rules: Rules) -> Verdict:
    level = whole_db(level_db) if check.name in SOUND_CHECKS else free_field * check.factor
    category = sum(level > limit for limit in check.limits)
    return Verdict(check.name, level, check.limits, category, _origin(check, source, rules))


def _origin(check: Check, source: Source, rules: Rules) -> str:
    """Where a check's limits come from."""
    if check.name in SOUND_CHECKS:
        return "Table 3" if check.name == "airblast" else "Table 5"
    stated = " or the project's own limits" if rules.criteria.has_own_limits else ""
    if check.name != "damage":
        return f"Table 3{stated}"
    frequency = f"{source.frequency_hz:g} Hz" if source.frequency_hz else "frequency not known"
    tables = "DIN 4150-3 (unchecked)" if rules.criteria.din_4150 else "Tables 3 and 4"
    return f"{tables}{stated}; {source.judged_as}, {frequency}"
