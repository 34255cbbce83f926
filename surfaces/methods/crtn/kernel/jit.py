"""How the kernel's functions are compiled."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from numba.extending import register_jitable

from surfaces.methods.crtn import equations

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def compiled(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Lets compiled code call `function`, which stays an ordinary function in Python.

    Always inlined: around a real call Numba counts references to every array passed, which costs a quarter of the time.
    """
    return cast(Callable[Arguments, Answer], register_jitable(error_model="numpy", forceinline=True)(function))


for _equation in vars(equations).values():
    if getattr(_equation, "__module__", None) == equations.__name__:
        compiled(_equation)
