"""First-order reflections from upright walls."""

from construction.methods.iso9613.equations import WAVELENGTHS_M, longest_reflected_m
from construction.methods.iso9613.kernel.land import ground_at
from construction.methods.iso9613.kernel.layout import Model, Row
from construction.methods.iso9613.kernel.nearby import length
from surfaces.methods.crtn.kernel.jit import compiled

# The path folds this far in front of its wall, which would otherwise screen it.
IN_FRONT_M = 1e-4


@compiled
def reflects(model: Model, screen: Row, wall: int, source: Row, receiver: Row, path: Row) -> bool:
    """Whether the wall that starts at a corner reflects any band. If so, `path` is told where, and which bands."""
    start, end = model.screens.corners[wall], model.screens.corners[wall + 1]
    dx, dy = end.x - start.x, end.y - start.y
    source_out = (source.x - start.x) * dy - (source.y - start.y) * dx
    receiver_out = (receiver.x - start.x) * dy - (receiver.y - start.y) * dx
    if source_out * receiver_out <= 0 or (screen.is_building and source_out < 0):
        return False
    part = source_out / (source_out + receiver_out)
    between_x, between_y = source.x + part * (receiver.x - source.x), source.y + part * (receiver.y - source.y)
    place = ((between_x - start.x) * dx + (between_y - start.y) * dy) / (dx * dx + dy * dy)
    if not 0 <= place < 1:
        return False
    x, y, z = start.x + place * dx, start.y + place * dy, source.z + part * (receiver.z - source.z)
    foot_z, top_z = ground_at(model.grid, x, y), start.z + place * (end.z - start.z)
    if not foot_z <= z <= top_z:
        return False
    wall_m, first_plan_m = length(dx, dy), length(x - source.x, y - source.y)
    first_m = length(first_plan_m, z - source.z)
    size_m = min(start.face_m * abs(source_out) / wall_m / first_plan_m, (top_z - foot_z) * first_plan_m / first_m)
    path.longest_reflected_m = longest_reflected_m(size_m, first_m, first_m * (1 - part) / part)
    forward = IN_FRONT_M / wall_m if source_out > 0 else -IN_FRONT_M / wall_m
    path.reflection_x, path.reflection_y = x + forward * dy, y - forward * dx
    return path.longest_reflected_m > WAVELENGTHS_M[7]
