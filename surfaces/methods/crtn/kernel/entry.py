"""The kernel as one C function. Importing this module imports Numba, which is slow."""

from typing import Any

import numpy as np
from numba import carray, cfunc, types
from numba.extending import register_jitable

from surfaces.methods.crtn.kernel import layout
from surfaces.methods.crtn.kernel.jit import OPTIONS
from surfaces.methods.crtn.kernel.layout import Grid, Model, Results, Scratch, Shapes, Sources
from surfaces.methods.crtn.kernel.sweep import sweep_receivers

SIGNATURE = types.int64(types.CPointer(types.voidptr), types.CPointer(types.int64), types.CPointer(types.float64))


def compile_kernel() -> Any:
    return cfunc(SIGNATURE, **OPTIONS)(_run)


def _run(addresses: Any, sizes: Any, numbers: Any) -> int:
    """Rebuilds the arguments that `loading.run_kernel` took apart, in the order of their fields."""
    at = (addresses, sizes)
    model = Model(
        Sources(_rows(at, 0, layout.NODE), _rows(at, 1, layout.LINE), _rows(at, 2, layout.CHORD)),
        Shapes(_rows(at, 3, layout.NODE), _rows(at, 4, layout.SHAPE), _rows(at, 5, layout.CORNER)),
        Shapes(_rows(at, 6, layout.NODE), _rows(at, 7, layout.SHAPE), _rows(at, 8, layout.CORNER)),
        Grid(_matrix(at, 9, np.float32), west=numbers[0], north=numbers[1], cell_m=numbers[2]),
        soft_pct=numbers[3],
        radius_m=numbers[4],
        reflect=numbers[5] != 0,
    )
    scratch = Scratch(
        found=_rows(at, 11, np.int64),
        ignored=_rows(at, 12, np.bool_),
        pieces=_rows(at, 13, layout.PIECE),
        walls=_rows(at, 14, layout.WALL),
        active=_rows(at, 15, np.int64),
        places=_rows(at, 16, np.float64),
        differences=_rows(at, 17, np.float64),
        strength=_rows(at, 18, np.uint8),
        reflecting=_rows(at, 19, np.uint8),
        segment_of=_rows(at, 20, np.int16),
        segments=_rows(at, 21, layout.SEGMENT),
    )
    results = Results(_matrix(at, 22, np.float64), _rows(at, 23, np.int64), _rows(at, 24, layout.TRACE))
    return sweep_receivers(model, _matrix(at, 10, np.float64), scratch, results)


@register_jitable(_nrt=True, forceinline=True)
def _rows(at: Any, index: int, dtype: Any) -> Any:
    return carray(at[0][index], at[1][2 * index], dtype)


@register_jitable(_nrt=True, forceinline=True)
def _matrix(at: Any, index: int, dtype: Any) -> Any:
    return carray(at[0][index], (at[1][2 * index], at[1][2 * index + 1]), dtype)
