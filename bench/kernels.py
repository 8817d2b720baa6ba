"""Times NumPy on the shapes of KernelBenchmark, and on a square product that shows the machine's peak."""

import json
import sys
import timeit
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).with_name("race")))

import native  # noqa: F401
import numpy as np

import options
import tables

ORDER, COLUMNS = 3000, (1, 5, 10, 16, 20)


def milliseconds(columns, seed):
    rng, calls = np.random.default_rng(seed), 1 if columns == ORDER else 50
    a, b = rng.standard_normal((ORDER, ORDER)), rng.standard_normal((ORDER, columns))
    out = a @ b
    return 1e3 / calls * median(timeit.repeat(lambda: np.matmul(a, b, out=out), number=calls, repeat=5))


def product_times(path):
    """The milliseconds of the symmetric product for each number of columns, from JMH's results."""
    return {
        int(result["params"]["columns"]): result["primaryMetric"]["score"]
        for result in json.loads(Path(path).read_text() or "[]")
        if result["benchmark"].endswith(".symmetricTimesBlock")
    }


def field_rows(path):
    """For each shape of FieldBenchmark, the milliseconds in both fields and their ratio."""
    times = {}
    for result in json.loads(Path(path).read_text() or "[]"):
        if "FieldBenchmark" in result["benchmark"]:
            times.setdefault(result["params"]["shape"], {})[result["params"]["field"]] = result["primaryMetric"]["score"]
    return [
        [shape, f"{each['REAL']:.2f}", f"{each['COMPLEX']:.2f}", f"{each['COMPLEX'] / each['REAL']:.1f}"]
        for shape, each in times.items()
        if len(each) == 2
    ]


def gigaflops(columns, time):
    return f"{2 * ORDER**2 * columns / time / 1e6:.0f} Gflop/s"


def main():
    parser = options.parser(__doc__, 1)
    parser.add_argument("--jmh", metavar="FILE", help="KernelBenchmark's results in JSON, for the product's row")
    chosen = options.parse(parser)

    def numpy_time(columns):
        kept = (chosen.kept.get(f"numpy {columns} {seed}", lambda: milliseconds(columns, seed)) for seed in chosen.seeds)
        return median(time for time, _ in kept)

    ours = product_times(chosen.jmh) if chosen.jmh else {}
    times = ({"Stiefel": ours} if ours else {}) | {"NumPy": {columns: numpy_time(columns) for columns in COLUMNS}}
    print(f"Milliseconds. NumPy reaches {gigaflops(ORDER, numpy_time(ORDER))} on a square product of order {ORDER:,}.")
    if 16 in ours:
        print(f"With 16 columns Stiefel reaches {gigaflops(16, ours[16])}.")
    print()
    rows = [[who, *(f"{each[k]:.1f}" if k in each else "" for k in COLUMNS)] for who, each in times.items()]
    tables.table(["columns", *map(str, COLUMNS)], rows)
    if chosen.jmh and (fields := field_rows(chosen.jmh)):
        print()
        tables.table(["shape", "real", "complex", "ratio"], fields)


if __name__ == "__main__":
    main()
