import shapely

from assessments.methods.facades import facing_points
from assessments.methods.premises import floors_in
from assessments.receivers.models import Receiver
from assessments.site.models import Alignment, Barrier, Building, GroundArea, Service, Street, WorkArea
from roadnoise.demo import Demo, town

ORDER = 20

_WORK_AREAS = {
    "Town centre resurfacing": town.highway(350, 750),
    "Bridge piling": town.area(985, 1020, -9, 9),
    "Eastern approach earthworks": town.area(1080, 1300, -22, 8),
    "Site compound": town.area(1370, 1440, -70, -25),
    "Culvert replacement": shapely.Point(town.place(240, -7)),
    "Haul route": town.line((1400, -25), (1380, -14), (1040, -14)),
}
_BARRIERS = {
    "Bridge hoarding": (town.line((978, -14), (978, 14), (1028, 14)), "hoarding", 2.4, "proposed"),
    "Eastern noise wall": (town.line((1040, 11), (1192, 11)), "wall", 2.5, "proposed"),
    "School bund": (town.line((300, -22), (392, -22)), "bund", 2.0, "existing"),
}


def build(demo: Demo) -> None:
    project, made = demo.project, demo.made
    routes = [
        Alignment.objects.create(
            project=project,
            name="Existing highway, widened",
            geometry=town.highway(),
            preferred=True,
            start_route_position=project.route_position,
        ),
        Alignment.objects.create(project=project, name="Southern deviation", geometry=town.deviation()),
    ]
    made.alignments = {route.name: route for route in routes}
    made.work_areas = {
        name: WorkArea.objects.create(project=project, name=name, geometry=shape) for name, shape in _WORK_AREAS.items()
    }
    made.barriers = {
        name: Barrier.objects.create(
            project=project, name=name, geometry=line, kind=kind, height_m=height, status=status
        )
        for name, (line, kind, height, status) in _BARRIERS.items()
    }
    made.streets = {
        name: Street.objects.create(project=project, name=name, geometry=line) for name, line in town.STREETS.items()
    }
    Street.objects.create(project=project, name="Main Road", geometry=town.highway(), width_m=11)
    made.receivers = _neighbours(demo)
    _ground(demo)


def _neighbours(demo: Demo) -> dict[str, Receiver]:
    premises = town.premises()
    buildings = Building.objects.bulk_create(
        Building(project=demo.project, name=one.address, geometry=one.outline, height_m=one.height_m)
        for one in premises
    )
    outlines = [one.outline for one in premises]
    points = facing_points(outlines, outlines, [town.highway()]).round(2).tolist()
    receivers = Receiver.objects.bulk_create(
        Receiver(
            project=demo.project,
            label=one.address,
            x=x,
            y=y,
            building=building,
            floors=floors_in(one.height_m),
            **one.details,
        )
        for one, building, (x, y) in zip(premises, buildings, points, strict=True)
        if one.address
    )
    return {receiver.label: receiver for receiver in receivers}


def _ground(demo: Demo) -> None:
    stream = town.line((1040, 260), (990, 150), (1012, 60), (1002, 0), (985, -90), (1015, -190), (1000, -290))
    for name, outline, soft_pct in [
        ("School playing field", town.area(300, 400, -150, -70), 100),
        ("Eastern paddocks", town.area(1040, 1500, -220, -75), 100),
        ("Awaiti Stream", stream.buffer(6, quad_segs=2), 0),
    ]:
        GroundArea.objects.create(project=demo.project, name=name, geometry=outline, soft_pct=soft_pct)
    main = town.line((900, 12), (1060, 12))
    Service.objects.create(
        project=demo.project,
        name="Town water main",
        geometry=main,
        kind="water",
        depth_m=1.2,
        owner="Demo District Council",
    )
