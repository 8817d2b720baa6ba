"""Times NumPy on the shapes of KernelBenchmark, and on a square product that shows the machine's peak."""

import statistics
import timeit

import numpy as np


def milliseconds(a, b, calls):
    out = a @ b
    return 1e3 / calls * statistics.median(timeit.repeat(lambda: np.matmul(a, b, out=out), number=calls, repeat=5))


rng = np.random.default_rng(1)
square = rng.standard_normal((3000, 3000))
for columns in (1, 5, 10, 16, 20):
    print(f"NumPy, 3000x3000 by 3000x{columns}: {milliseconds(square, rng.standard_normal((3000, columns)), 50):.2f} ms")
print(f"NumPy, 3000x3000 by 3000x3000: {2 * 3000**3 / milliseconds(square, square.copy(), 1) / 1e6:.0f} Gflop/s")
