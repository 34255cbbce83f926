"""The compiled part of the engine. For each path, `paths` asks:

1. `land` for the ground under it, and any terrain that cuts it;
2. `section` for the way over the top;
3. `sides` for the shortest way round each side;
4. `reflections` for the walls that add an image, whose folded paths go through 1 and 2.

`layout` defines the arrays that these share, and `entry` compiles them with Numba. The tree of bounding circles, the
patches of ground and the terrain's interpolation are CRTN's.
"""
