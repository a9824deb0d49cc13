"""Having the C library reuse and give back the memory that large arrays leave."""

import ctypes
import platform

# glibc's names for them, from malloc.h.
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_ARENA_MAX = -1, -3, -8
# Above the arrays of one search on a large map, which would otherwise be mapped afresh for each call.
LARGE_BYTES = 4_000_000


def limit_spare_memory() -> None:
    """Make this process's threads share one heap, and return large blocks when they are freed. Only glibc needs it.

    Otherwise each thread keeps whatever it once used to index a street map, which can be over 100 MB.
    """
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_ARENA_MAX, 1)
        mallopt(M_MMAP_THRESHOLD, LARGE_BYTES)
        mallopt(M_TRIM_THRESHOLD, 4 * LARGE_BYTES)
