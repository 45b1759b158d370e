"""The training's matrix products. A rough one uses bfloat16, at three times the speed, where the processor and a C compiler allow."""
import shutil
import subprocess
import tempfile
from pathlib import Path

import llvmlite.binding
import numba
import numpy as np

from .material.audio import Array

HAS_BFLOAT = llvmlite.binding.get_host_cpu_features().get("avx512bf16", False) and shutil.which("cc") is not None
SIGNATURE = numba.void(*[numba.uintp] * 3, *[numba.int64] * 3)
bfloat_product = numba.types.ExternalFunction("bfloat_product", SIGNATURE)
bfloat_add_transposed = numba.types.ExternalFunction("bfloat_add_transposed", SIGNATURE)

if HAS_BFLOAT:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-mavx512bf16", "-mavx512bw", "-mavx512vl", "-o", f"{scratch}/products.so",
                        str(Path(__file__).with_suffix(".c"))], check=True)
        llvmlite.binding.load_library_permanently(f"{scratch}/products.so")


@numba.njit(cache=True)
def product(a: Array, b: Array, out: Array, is_rough: bool) -> Array:
    """out = a·b"""
    if HAS_BFLOAT and is_rough:
        bfloat_product(a.ctypes.data, b.ctypes.data, out.ctypes.data, len(a), len(b), b.shape[1])
    else:
        np.dot(a, b, out)
    return out


@numba.njit(cache=True)
def rough_product(a: Array, b: Array) -> Array:
    return product(a, b, np.empty((len(a), b.shape[1]), np.float32), True)


@numba.njit(cache=True)
def add_transposed(a: Array, b: Array, out: Array) -> None:
    """out += aᵀ·b, roughly."""
    if HAS_BFLOAT:
        bfloat_add_transposed(a.ctypes.data, b.ctypes.data, out.ctypes.data, len(out), len(a), b.shape[1])
    else:
        out += np.dot(a.T, b)
