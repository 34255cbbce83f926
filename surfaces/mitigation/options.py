"""The works in each area's options, from the scenarios as they now stand."""

from contextlib import suppress
from functools import cached_property

from assessments.errors import InputError
from assessments.issuing.outline import digest
from surfaces.corrections.services import corrections_for
from surfaces.methods import nzs6806
from surfaces.methods.mitigation import works
from surfaces.methods.mitigation.works import Works
from surfaces.methods.snapshot import RoadRow
from surfaces.mitigation.models import Appraisal, AreaOption, AssessmentArea
from surfaces.scenarios import scenes
from surfaces.scenarios.models import Scenario


def key_of(built: Works) -> str:
    return digest(works.identity(built))


class Options:
    def __init__(self, appraisal: Appraisal) -> None:
        self.appraisal, self.minimum = appraisal, appraisal.do_minimum
        self._corrections = corrections_for(appraisal.project, self.minimum.correction_set)

    @cached_property
    def roads(self) -> list[RoadRow]:
        """Do-minimum's. Empty while it cannot be calculated, which its own page explains."""
        with suppress(InputError):
            return scenes.frozen_roads(self.minimum, self._corrections)
        return []

    @cached_property
    def areas(self) -> list[AssessmentArea]:
        return list(self.appraisal.areas.active().prefetch_related("options__scenario"))

    @cached_property
    def _schemes(self) -> dict[int, Works]:
        """All that each mitigation scenario on the same route adds to do-minimum."""
        scenarios = Scenario.objects.active_in(self.appraisal.project).filter(kind="mitigation", preferred=False)
        standing, found = {wall["id"] for wall in scenes.frozen_barriers(self.minimum)}, {}
        for scenario in scenarios.select_related("project") if self.roads else ():
            with suppress(InputError):
                roads = scenes.frozen_roads(scenario, self._corrections)
                if works.follows(self.roads, roads):
                    walls = [wall for wall in scenes.frozen_barriers(scenario) if wall["id"] not in standing]
                    found[scenario.pk] = Works(roads=works.road_works(self.roads, roads), barriers=walls)
        return found

    @cached_property
    def possible(self) -> dict[int, dict[int | None, Works]]:
        """By area, and then by scenario: the works that serve it. None stands for no mitigation."""
        reach_m = nzs6806.assessment_distance_m(self.appraisal.project.setting)
        found: dict[int, dict[int | None, Works]] = {}
        for area in self.areas:
            near = {pk: works.serving(scheme, area.shape, self.roads, reach_m) for pk, scheme in self._schemes.items()}
            found[area.pk] = {None: works.no_works()}
            found[area.pk].update((pk, own) for pk, own in near.items() if works.has_any(own))
        return found

    def of(self, area: AssessmentArea) -> list[tuple[AreaOption, Works]]:
        """Those that nobody has left out, and that still build something here."""
        possible = self.possible[area.pk]
        kept = (option for option in area.options.all() if not option.archived_at and option.scenario_id in possible)
        return [(option, possible[option.scenario_id]) for option in kept]

    @property
    def unlisted(self) -> list[tuple[AssessmentArea, int | None]]:
        """Each area with each scenario that serves it, and is not yet among its options."""
        listed = {(area.pk, option.scenario_id) for area in self.areas for option in area.options.all()}
        return [(area, pk) for area in self.areas for pk in self.possible[area.pk] if (area.pk, pk) not in listed]

    @cached_property
    def to_predict(self) -> dict[str, Works]:
        return {key_of(built): built for area in self.areas for _, built in self.of(area) if works.has_any(built)}

    @cached_property
    def chosen(self) -> Works:
        own = (built for area in self.areas for option, built in self.of(area) if option.pk == area.chosen_id)
        return works.together(list(own))

    @property
    def any_chosen(self) -> bool:
        return any(area.chosen_id for area in self.areas)
