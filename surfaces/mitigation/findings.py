"""An appraisal as it now stands: the same figures for its pages, the API and the report."""

from dataclasses import dataclass
from functools import cached_property

from assessments.runs import services as runs
from assessments.runs.encoding import digest
from assessments.runs.models import Run
from surfaces.choice.models import Treatment
from surfaces.choice.runs import SEARCH
from surfaces.methods.applicability import Applicability
from surfaces.methods.economics import benefit_dollars
from surfaces.methods.levels import Level
from surfaces.methods.mitigation import areas, pricing, works
from surfaces.methods.mitigation.effects import Effect, Heard, effect
from surfaces.methods.mitigation.pricing import Cost, Item
from surfaces.mitigation import preferred
from surfaces.mitigation.models import Appraisal, AreaOption, AssessmentArea
from surfaces.mitigation.options import Options, key_of
from surfaces.mitigation.runs import OPTION_LEVELS, fingerprint_of
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import Calculated, calculated


@dataclass(frozen=True)
class OptionFindings:
    record: AreaOption
    key: str
    items: list[Item]
    effect: Effect | None
    """None until it has been predicted."""
    effect_2014: Effect | None
    """Only while the draft corrections are in use."""
    house_price: float | None
    criteria: list[str]

    @property
    def cost(self) -> Cost | None:
        return pricing.total(self.items, self.record.other_cost)

    def benefit(self, with_2014: bool = False) -> float | None:
        found = self.effect_2014 if with_2014 else self.effect
        return benefit_dollars(found.summed_db, self.house_price) if found and self.house_price else None

    def ratio(self, with_2014: bool = False) -> float | None:
        """Of benefit to whole-of-life cost. None where it costs nothing more, or either is not known."""
        benefit, cost = self.benefit(with_2014), self.cost
        return benefit / cost.whole_of_life if benefit is not None and cost and cost.whole_of_life > 0 else None

    @property
    def ratio_2014(self) -> float | None:
        return self.ratio(with_2014=True)

    @property
    def scores(self) -> list[int | None]:
        return [self.record.scores.get(name) for name in self.criteria]

    @property
    def total_score(self) -> int | None:
        given = [score for score in self.scores if score is not None]
        return sum(given) if len(given) == len(self.criteria) else None


@dataclass(frozen=True)
class AreaFindings:
    record: AssessmentArea
    ppfs: list[Level]
    """With their do-minimum levels."""
    options: list[OptionFindings]

    @property
    def counts(self) -> dict[str, int]:
        return {name: sum(ppf.category() == name for ppf in self.ppfs) for name in "ABC"}

    @property
    def receivers(self) -> list[int]:
        return [ppf.id for ppf in self.ppfs]

    @property
    def mitigating(self) -> list[OptionFindings]:
        return [option for option in self.options if option.items]

    @property
    def chosen(self) -> OptionFindings | None:
        return next((option for option in self.options if option.record.pk == self.record.chosen_id), None)

    @property
    def is_settled(self) -> bool:
        """Whether a choice is recorded, and still means what it did."""
        return self.chosen is not None and self.chosen.key == self.record.chosen_works

    @property
    def is_scored(self) -> bool:
        return all(option.total_score is not None for option in self.mitigating)


class Findings:
    def __init__(self, appraisal: Appraisal) -> None:
        self.appraisal, self.options = appraisal, Options(appraisal)

    @property
    def scenarios(self) -> list[Scenario]:
        """In the order that a report shows them."""
        own = self.appraisal
        optional = (own.existing, own.do_nothing, own.do_minimum, own.preferred)
        return [each for each in optional if each and (not each.archived_at or each == own.do_minimum)]

    @cached_property
    def results(self) -> dict[int, Calculated]:
        return calculated(self.appraisal.project, self.scenarios)

    @property
    def minimum(self) -> Calculated | None:
        return self.results.get(self.appraisal.do_minimum_id)

    @property
    def final(self) -> Calculated | None:
        """With what has been chosen so far."""
        is_mitigated = works.has_any(self.options.chosen)
        return self.results.get(self.appraisal.preferred_id or 0) if is_mitigated else self.minimum

    @cached_property
    def applicability(self) -> Applicability | None:
        nothing = self.results.get(self.appraisal.do_nothing_id or 0)
        return Applicability(self.minimum.judged, nothing.judged if nothing else None) if self.minimum else None

    @cached_property
    def over(self) -> list[Level]:
        """The PPFs that the standard covers and do-minimum leaves over Category A."""
        covered = self.applicability.covered if self.applicability else []
        return [ppf for ppf in covered if ppf.category() in ("B", "C")]

    @property
    def in_no_area(self) -> list[Level]:
        placed = {ppf.id for area in self.areas for ppf in area.ppfs}
        return [ppf for ppf in self.over if ppf.id not in placed]

    @property
    def is_decided(self) -> bool:
        return all(area.is_settled for area in self.areas) and not self.in_no_area

    @cached_property
    def category_c(self) -> list[Level]:
        """The covered PPFs that the choices leave there, the loudest first."""
        if not (self.final and self.applicability):
            return []
        covered = {ppf.id for ppf in self.applicability.covered}
        return [ppf for ppf in self.final.loudest_first() if ppf.id in covered and ppf.category() == "C"]

    @cached_property
    def run(self) -> Run | None:
        """The prediction of the options, if it is up to date."""
        run = runs.latest_complete(OPTION_LEVELS, self.appraisal)
        now = digest(fingerprint_of(self.options)), OPTION_LEVELS.version
        return run if run and (run.fingerprint, run.method_version) == now else None

    @cached_property
    def _heard(self) -> dict[str, list[list[float | None]]]:
        return self.run.document("heard") if self.run and self.minimum and not self.minimum.stale_reason else {}

    @cached_property
    def areas(self) -> list[AreaFindings]:
        records, everyone = self.options.areas, self.minimum.judged.ppfs if self.minimum else []
        return [
            AreaFindings(area, ppfs, [self._option(*each, ppfs, everyone) for each in self.options.of(area)])
            for area, ppfs in zip(records, areas.members([area.shape for area in records], everyone), strict=True)
        ]

    def area(self, pk: int) -> AreaFindings | None:
        return next((area for area in self.areas if area.record.pk == pk), None)

    def _option(
        self, record: AreaOption, built: works.Works, ppfs: list[Level], everyone: list[Level]
    ) -> OptionFindings:
        key, appraisal = key_of(built), self.appraisal
        heard = [Heard._make(row) for row in self._heard.get(key, ())]
        is_known = key in self._heard or not works.has_any(built)
        has_2014 = is_known and self.minimum is not None and self.minimum.judged.has_2014
        return OptionFindings(
            record=record,
            key=key,
            items=appraisal.prices.items(built, self.options.roads),
            effect=effect(ppfs, everyone, heard) if is_known else None,
            effect_2014=effect(ppfs, everyone, heard, with_2014=True) if has_2014 else None,
            house_price=appraisal.house_price,
            criteria=appraisal.criteria,
        )

    @cached_property
    def schedule(self) -> list[Item]:
        """The chosen works, with those that areas share counted once."""
        return self.appraisal.prices.items(self.options.chosen, self.options.roads)

    @property
    def other_cost(self) -> float:
        return sum(area.chosen.record.other_cost for area in self.areas if area.chosen)

    @property
    def cost(self) -> Cost | None:
        return pricing.total(self.schedule, self.other_cost)

    @property
    def unpriced(self) -> list[str]:
        """What is needed to give every option a cost and a benefit-cost ratio."""
        items = [item for area in self.areas for option in area.options for item in option.items]
        needs = list(dict.fromkeys(item.needs for item in items if item.needs))
        return [*needs, "the median house price"] if items and not self.appraisal.house_price else needs

    @cached_property
    def unused_searches(self) -> list[tuple[Treatment, int]]:
        """Each up-to-date search of do-minimum whose best plan has never been made a scenario, with that plan."""
        searches = list(self.appraisal.do_minimum.treatments.active())
        latest = runs.latest_by_subject(SEARCH, searches)
        return [
            (search, run.summary["best"])
            for search in searches
            if (run := latest.get(search.pk))
            and run.summary["best"]
            and not search.adopted.filter(run=run, plan=run.summary["best"]).exists()
            and not runs.stale_reason(run, search)
        ]

    @property
    def uncalculated(self) -> list[Scenario]:
        """The report draws the category lines of do-minimum and the preferred scenario, so those need contours."""
        mapped = (self.appraisal.do_minimum, self.appraisal.preferred)
        results = ((each, self.results.get(each.pk)) for each in self.scenarios)
        return [
            s for s, found in results if not found or found.stale_reason or (s in mapped and not found.has_contours)
        ]

    @cached_property
    def behind(self) -> list[str]:
        """Why the figures are not yet those of the project as it stands."""
        said = [f"{scenario} needs calculating." for scenario in self.uncalculated]
        if self.options.unlisted or self.unused_searches:
            said.append("There are new options to add.")
        elif self.options.to_predict and self.run is None:
            said.append("The options need predicting.")
        if preferred.is_behind(self.options):
            said.append("The preferred scenario needs rebuilding.")
        return said
