"""Check that the hot kernels compile to the processor's wide vector instructions."""

import re

import numba

import headwater as hw
from headwater._core.jit import compiling
from headwater.detection.centralities import _betweenness, _closeness
from headwater.detection.estimators import _monte_carlo, _random_walk, _worlds

# Kernel -> the lanewise operation of its inner loop, on x86 and on Arm.
HOT = {
    _closeness._distance_sums: r"v(p?or\w*|pternlog\w) .*%[yz]mm|orr v",
    _betweenness._dependencies: r"vaddpd .*%[yz]mm|fadd v",
    _random_walk._within: r"v(p?or\w*|pternlog\w) .*%[yz]mm|orr v",
    _worlds.overlaps: r"v(p?or\w*|pternlog\w) .*%[yz]mm|orr v",
    _monte_carlo.soft_margin: r"vmulpd .*%[yz]mm|fmul v",
}


def main():
    for method in ("closeness", "betweenness", "random-walk", "monte-carlo"):
        with compiling("always"):
            hw.locate([(0, 1), (1, 2), (2, 0)], None, method, model=hw.SI())
    for kernel, pattern in HOT.items():
        # Cached code cannot be inspected, so compile it again.
        fresh = numba.njit(kernel.compiled.signatures[0], error_model="numpy")(kernel.function)
        assembly = fresh.inspect_asm(fresh.signatures[0]).replace("\t", " ")
        count = len(re.findall(pattern, assembly))
        name = f"{kernel.__module__.rpartition('.')[2]}.{kernel.__name__}"
        print(f"{name}: {count or 'NO'} wide vector instructions of its inner loop's kind")


if __name__ == "__main__":
    main()
