"""How the kernel's functions are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.extending import register_jitable

from surfaces.methods.crtn import equations

Function = TypeVar("Function", bound=Callable[..., Any])

# Without reference counting (_nrt), threads that share the scene's arrays do not contend for their counters.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    """Lets compiled code call `function`, which stays an ordinary function in Python."""
    return cast(Function, register_jitable(**OPTIONS)(function))


def inlined(function: Function) -> Function:
    """`compiled`, for a function that is called too often to pay for passing its arrays."""
    return cast(Function, register_jitable(forceinline=True, **OPTIONS)(function))


for _equation in vars(equations).values():
    if getattr(_equation, "__module__", None) == equations.__name__:
        inlined(_equation)
