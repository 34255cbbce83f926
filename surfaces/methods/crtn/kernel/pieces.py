"""The straight pieces of source line that a receiver hears."""

import math

from surfaces.methods.crtn.equations import CLOSE_IN_M, slant_distance_m
from surfaces.methods.crtn.flags import Flag
from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.layout import Row, Sources, Table
from surfaces.methods.crtn.kernel.search import in_circle

ON_ROAD, CLOSE_TO_ROAD = int(Flag.ON_ROAD), int(Flag.CLOSE_TO_ROAD)

# A chord stands in for a bend that it misses by no more than this share of its range, nor this many metres...
SAG_PER_METRE = 0.002
MOST_SAG_M = 1.0
# ...and along which the distance at right angles to the road changes by no more than this share.
MOST_SWING = 0.3
# Keeps the geometry of a receiver exactly in line with a road from collapsing.
LEAST_OFFSET_M = 0.01
ROUNDING_M = 1e-3


@compiled
def view_of(along: float, distance: float) -> float:
    """A cheap measure of the angle to a point on the source line, from −1 to 1."""
    return along / (abs(along) + distance)


@compiled
def along_at(view: float, distance: float) -> float:
    return distance * view / (1 - abs(view))


@compiled
def find_pieces(
    sources: Sources, x: float, y: float, z: float, radius: float, found: Table, pieces: Table
) -> tuple[int, int]:
    """Fills `pieces` for a receiver, giving their number and its flags."""
    count, flags = 0, 0
    for slot in range(in_circle(sources.tree, x, y, radius, found)):
        line = sources.lines[found[slot]]
        index = line.first_chord
        while index < line.end_chord:
            chord = sources.chords[index]
            east, north = chord.x - x, chord.y - y
            along, left = east * chord.ux + north * chord.uy, east * chord.uy - north * chord.ux
            if east * east + north * north <= (radius + chord.radius) ** 2:
                if chord.skip > index + 1 and not _straight_enough(chord, line, along, left):
                    index += 1
                    continue
                flags |= _place(pieces[count], chord, line, along, left, z)
                if _clip(pieces[count], line, radius):
                    pieces[count].line = found[slot]
                    count += 1
            index = chord.skip
    return count, flags


@compiled
def _straight_enough(chord: Row, line: Row, along: float, left: float) -> bool:
    clear = slant_distance_m(max(abs(along) - chord.length_m / 2, 0.0), left) - abs(line.centre_m) - line.half_width_m
    swing = 4 * chord.sag_m * (abs(along) + chord.length_m / 2)
    return bool(
        chord.sag_m < min(SAG_PER_METRE * clear, MOST_SAG_M)
        and swing < MOST_SWING * max(abs(left), CLOSE_IN_M) * chord.length_m
    )


@compiled
def _place(piece: Row, chord: Row, line: Row, along: float, left: float, z: float) -> int:
    """Moves a chord across to the source line on the receiver's side. The receiver is `left` of the chord."""
    across = left - line.centre_m
    shift = line.centre_m + math.copysign(1.0, across) * line.inset_m
    towards = -math.copysign(1.0, left - shift)
    gap = abs(across) - line.inset_m
    piece.ux, piece.uy = chord.ux, chord.uy
    piece.nx, piece.ny = -towards * chord.uy, towards * chord.ux
    piece.start = along - chord.length_m / 2 + shift * chord.mitre0
    piece.end = along + chord.length_m / 2 + shift * chord.mitre1
    piece.offset = max(abs(gap), LEAST_OFFSET_M)
    piece.distance = max(gap, CLOSE_IN_M)
    piece.slope = chord.slope
    piece.source_z = chord.z + line.rise_m - chord.slope * along
    piece.height = z - piece.source_z
    beyond = max(piece.start, -piece.end, 0.0)
    if beyond < ROUNDING_M and abs(across) < line.half_width_m - ROUNDING_M:
        return ON_ROAD
    return CLOSE_TO_ROAD if slant_distance_m(beyond, max(gap, 0.0)) < CLOSE_IN_M - ROUNDING_M else 0


@compiled
def _clip(piece: Row, line: Row, radius: float) -> bool:
    """Keeps the part within the search radius, and says whether there is any."""
    if piece.offset >= radius:
        return False
    reach = math.sqrt(radius * radius - piece.offset * piece.offset)
    piece.start, piece.end = max(piece.start, -reach), min(piece.end, reach)
    piece.v0, piece.v1 = view_of(piece.start, piece.distance), view_of(piece.end, piece.distance)
    piece.weight = line.energy * (piece.v1 - piece.v0) / slant_distance_m(piece.distance, piece.height)
    return bool(piece.v1 > piece.v0)
