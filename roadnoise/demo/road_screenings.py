from roadnoise.demo import Demo
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.services import record_screening

ORDER = 79


def build(demo: Demo) -> None:
    for option, road_type, speed in [("Southern deviation", "new", 100), ("Existing highway, widened", "altered", 80)]:
        screening = RoadScreening(
            project=demo.project,
            alignment=demo.made.alignments[option],
            road_type=road_type,
            opening_aadt=9_700,
            aadt=11_780,
            speed_kmh=speed,
            heavy_pct=11,
            surface="Grade 3/5",
        )
        record_screening(screening, demo.staff)
