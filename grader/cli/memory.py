"""Peak memory as the operating system counts it. Tracing allocations would slow the run."""

import sys

if sys.platform == "win32":
    import ctypes

    class _Counters(ctypes.Structure):
        """PROCESS_MEMORY_COUNTERS."""

        _fields_ = (
            ("size", ctypes.c_uint32),
            ("page_faults", ctypes.c_uint32),
            ("peak_working_set", ctypes.c_size_t),
            ("others", ctypes.c_size_t * 7),
        )

    def peak_memory() -> int | None:
        """The most bytes that this process has held, or None where the system does not tell."""
        counters = _Counters(size=ctypes.sizeof(_Counters))
        this_process = ctypes.c_void_p(-1)
        try:
            ask = ctypes.WinDLL("kernel32").K32GetProcessMemoryInfo
        except (OSError, AttributeError):
            return None
        is_filled = ask(this_process, ctypes.byref(counters), counters.size)
        return int(counters.peak_working_set) if is_filled else None

else:
    import resource

    def peak_memory() -> int | None:
        """The most bytes that this process has held, or None where the system does not tell."""
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak * (1 if sys.platform == "darwin" else 1024) or None
