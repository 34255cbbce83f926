"""Where each part of a cross-section goes in its drawing."""

from dataclasses import dataclass

from surfaces.methods.crtn.equations import SOURCE_HEIGHT_M, SOURCE_INSET_M
from surfaces.methods.crtn.section import Section, Wall

# The plotting area, inside a 480 by 250 picture with room around it for labels.
LEFT, RIGHT, TOP, BOTTOM = 20, 440, 45, 185
MOST_STRETCH = 12

Point = tuple[float, float]


@dataclass(frozen=True)
class Drawing:
    ground_y: float
    kerb_x: float
    middle_x: float
    receiver: Point
    sources: list[Point]
    carriageways: list[tuple[Point, Point]]
    barriers: list[tuple[Point, float]]
    """The top of each, and its height in metres."""
    path: list[Point]
    is_screened: bool
    stretch: float
    """How many times larger the vertical scale is."""


def draw(section: Section) -> Drawing:
    """Lays the section out. Inside, x is metres from the nearer source line and y is metres above the ground."""
    sources = [(-behind, height) for behind, height in section.source_lines()]
    receiver = (section.distance_m + SOURCE_INSET_M, section.receiver_height_m)
    walls = sorted(section.screens(), key=lambda wall: wall.from_source_m)
    west = sources[-1][0] + SOURCE_INSET_M - section.carriageway_width_m
    heights = [0, 3, receiver[1], *(wall.height_m for wall in walls)]
    heights += [height - drop for _, height in sources for drop in (0, SOURCE_HEIGHT_M)]
    west, lowest = min(west, sources[-1][0]), min(heights)
    across = (RIGHT - LEFT) / (receiver[0] - west)
    up = min((BOTTOM - TOP) / (max(heights) - lowest), max(across * MOST_STRETCH, 8))

    def place(x: float, y: float) -> Point:
        return round(LEFT + (x - west) * across, 1), round(BOTTOM - (y - lowest) * up, 1)

    path = taut_path(sources[0], walls, receiver)
    kerbs = [(x + SOURCE_INSET_M, y - SOURCE_HEIGHT_M) for x, y in sources]
    kerb_x, ground_y = place(SOURCE_INSET_M, 0)
    return Drawing(
        ground_y=ground_y,
        kerb_x=kerb_x,
        middle_x=round((kerb_x + RIGHT) / 2, 1),
        receiver=place(*receiver),
        sources=[place(*source) for source in sources],
        carriageways=[(place(x - section.carriageway_width_m, y), place(x, y)) for x, y in kerbs],
        barriers=[(place(wall.from_source_m, wall.height_m), wall.height_m) for wall in walls],
        path=[place(*point) for point in path],
        is_screened=len(path) > 2,
        stretch=up / across,
    )


def taut_path(source: Point, walls: list[Wall], receiver: Point) -> list[Point]:
    """The shortest way from the source to the receiver over walls in order of distance."""
    path = [source]
    for x, y in [*((wall.from_source_m, wall.height_m) for wall in walls), receiver]:
        while len(path) > 1:
            (x0, y0), (x1, y1) = path[-2:]
            if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                break
            path.pop()
        path.append((x, y))
    return path
