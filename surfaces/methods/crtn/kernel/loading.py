"""Calls the kernel, compiling it the first time and afterwards loading its machine code from disk.

Numba's own cache would do, but importing Numba to read it takes longer than calculating 30,000 receivers.
"""

import ctypes
import hashlib
import os
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numpy as np

from surfaces.methods.crtn.kernel.layout import Model, Results, Scratch, Table

FOLDER = Path(__file__).parent
ENTRY_NAME = "crtn_kernel"
# Calls through ctypes release the interpreter's lock, so threads run the kernel side by side.
PROTOTYPE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
CHECKSUM_BYTES = 32
NUMBA_SYMBOLS = ("numba", "_numba", "NRT", "Py", "_Py")

_loading = threading.Lock()


def run_kernel(model: Model, receivers: Table, scratch: Scratch, results: Results) -> int:
    """`sweep.sweep_receivers`, compiled. Every array must be contiguous and of the type that `entry` expects."""
    with _loading:
        function, _ = _kernel()
    fields = list(_flattened((model, receivers, scratch, results)))
    arrays = [field for field in fields if isinstance(field, np.ndarray)]
    addresses = np.array([array.ctypes.data for array in arrays], dtype=np.uintp)
    sizes = np.array([(array.shape[0], array.shape[-1]) for array in arrays], dtype=np.int64)
    numbers = np.array([field for field in fields if not isinstance(field, np.ndarray)], dtype=np.float64)
    return int(function(addresses.ctypes.data, sizes.ctypes.data, numbers.ctypes.data))


def cache_folders() -> Iterator[Path]:
    """Where the machine code may be, in the order tried. An installed package's own folder is often read-only."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield FOLDER / "__pycache__"
    with suppress(RuntimeError):  # An account may have no home.
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "roadnoise"


def read_cached(name: str) -> bytes | None:
    for folder in cache_folders():
        with suppress(OSError):
            stored = (folder / name).read_bytes()
            if hashlib.sha256(stored[CHECKSUM_BYTES:]).digest() == stored[:CHECKSUM_BYTES]:
                return stored[CHECKSUM_BYTES:]
    return None


def write_cached(name: str, code: bytes) -> None:
    for folder in cache_folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            draft = folder / f"{name}.{os.getpid()}"
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(folder / name)
            return


def _flattened(value: Any) -> Iterator[Any]:
    if isinstance(value, tuple):
        for field in value:
            yield from _flattened(field)
    else:
        yield value


@cache
def _kernel() -> tuple[Any, Any]:
    """The function, and the object that owns its code."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _this_machine())
    name = _cache_name()
    code = read_cached(name)
    if code is None:
        from surfaces.methods.crtn.kernel.entry import compile_kernel

        compiled = compile_kernel()
        code = _standalone_code(compiled)
        if code is None:
            return PROTOTYPE(compiled.address), compiled
        write_cached(name, code)
    linker.add_object_file(llvm.ObjectFileRef.from_data(code))
    linker.finalize_object()
    return PROTOTYPE(linker.get_function_address(ENTRY_NAME)), linker


def _processor() -> tuple[str, str]:
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every platform.
        return llvm.get_host_cpu_name(), ""


def _this_machine() -> Any:
    cpu, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu, features, opt=3, codemodel="jitdefault", jit=True)


def _cache_name() -> str:
    """Changes with the processor and with any source that is compiled in, so stale code is never run."""
    files = [*sorted(FOLDER.glob("*.py")), FOLDER.parent / "equations.py", FOLDER.parent / "flags.py"]
    machine = repr((llvm.get_process_triple(), _processor(), llvm.llvm_version_info))
    digest = hashlib.sha256(machine.encode() + b"".join(file.read_bytes() for file in files))
    return f"crtn-kernel-{digest.hexdigest()[:24]}.bin"


def _standalone_code(compiled: Any) -> bytes | None:
    """The kernel as an object file, or None if it calls something that only a process with Numba has."""
    module, machine = llvm.parse_assembly(compiled.inspect_llvm()), _this_machine()
    module.get_function(compiled.native_name).name = ENTRY_NAME
    # Once the rest is private, LLVM can see that nothing raises, and drops Numba's code for reporting exceptions.
    for value in _symbols(module):
        if not value.is_declaration and value.name != ENTRY_NAME:
            value.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    if any(value.is_declaration and value.name.startswith(NUMBA_SYMBOLS) for value in _symbols(module)):
        return None
    return bytes(machine.emit_object(module))


def _symbols(module: Any) -> list[Any]:
    return [*module.functions, *module.global_variables]
