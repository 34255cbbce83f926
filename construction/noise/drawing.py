"""A path's section, laid out for an SVG."""

from dataclasses import dataclass

from construction.methods.prediction.detailed.working import PathWorking

WIDTH, HEIGHT = 640, 220
_SIDE, _TOP, _FOOT = 40, 34, 44

Spot = tuple[float, float]


@dataclass(frozen=True)
class Drawing:
    ground: list[Spot]
    buildings: list[tuple[float, float, float]]
    """The left edge, top and width of each."""
    barriers: list[Spot]
    way: list[Spot]
    """From the source, over the top, to the receiver."""
    stretched: int
    """How many times the heights are enlarged."""


def drawing_of(path: PathWorking) -> Drawing:
    section, top = path.section, path.ray.top
    way = [(0.0, section.source_m), *(top.corners if top else ()), (path.ray.plan_m, section.receiver_m)]
    heights_m = [*(z for _, z in section.ground + way), *(cut.top_m for cut in section.cuts)]
    across = (WIDTH - 2 * _SIDE) / section.ground[-1][0]
    fitting = (HEIGHT - _TOP - _FOOT) / max(max(heights_m) - min(heights_m), 6)
    stretched = max(1, min(int(fitting / across), 20))
    up = min(across * stretched, fitting)

    def spot(along_m: float, z: float) -> Spot:
        return round(_SIDE + along_m * across, 1), round(HEIGHT - _FOOT - (z - min(heights_m)) * up, 1)

    ground = [spot(*point) for point in section.ground]
    return Drawing(
        ground=[(0, HEIGHT), (0, ground[0][1]), *ground, (WIDTH, ground[-1][1]), (WIDTH, HEIGHT)],
        buildings=[
            (*spot(cut.start_m, cut.top_m), round((cut.end_m - cut.start_m) * across, 1))
            for cut in section.cuts
            if cut.end_m > cut.start_m
        ],
        barriers=[spot(cut.start_m, cut.top_m) for cut in section.cuts if cut.end_m == cut.start_m],
        way=[spot(*point) for point in way],
        stretched=stretched,
    )
