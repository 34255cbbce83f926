"""The compiled part of the scene engine. For each receiver:

1. `pieces` finds the straight pieces of source line in range, using longer chords further away.
2. `walls` finds the screens in front of each piece and paints their strength onto a fine strip of view cells.
3. `sweep` splits the strip wherever that strength changes, and applies CRTN along each segment's bisector,
   with `land` giving the ground under it.

`layout` defines the arrays that these share, and `entry` compiles them with Numba.
"""
