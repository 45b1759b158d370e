"""Sets this process up for the work. NumPy reads these settings as it loads, so the package imports this first."""
import ctypes
import os
import sys

M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # glibc's malloc.h


def prepare() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Fresh pages for every large array would cost a third of the time.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(M_MMAP_THRESHOLD, 32 << 20)
        mallopt(M_TRIM_THRESHOLD, 1 << 30)
