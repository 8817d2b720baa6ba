"""Writes the sample files beside it, so that the readers are tested against other programs' output.

Needs NumPy, SciPy and openpyxl. Every matrix is M below.
"""

from pathlib import Path

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

HERE = Path(__file__).parent
M = np.array([[1, 0, 2, 0], [0, 3, 0, 100]])

TYPES = "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 f16".split()
np.savez_compressed(
    HERE / "types.npz",
    **{
        f"{code}-{name}-{layout}": M.astype(np.dtype(code).newbyteorder(order), order=layout)
        for code in TYPES
        for name, order in (("little", "<"), ("big", ">"))
        for layout in "CF"
    },
)
np.savez_compressed(
    HERE / "odd.npz",
    truth=M > 0,
    largest=np.array([2**64 - 1], "u8"),
    halves=np.array([-1.5, 2.0**-24, 65504], "f2"),
    images=np.arange(8).reshape(2, 2, 2),
    names=np.array(["rosé", "red"]),
    complex=M * 1j,
    objects=np.array([{}, []], object),
    records=np.zeros(2, "f8,i4"),
)
for layout in "csr", "csc", "coo", "dia":
    scipy.sparse.save_npz(HERE / f"{layout}.npz", scipy.sparse.coo_array(M).asformat(layout))
scipy.sparse.save_npz(HERE / "bsr.npz", scipy.sparse.bsr_array(M, blocksize=(2, 2)))
twice = scipy.sparse.coo_array(([True, True, False], ([0, 0, 0], [0, 0, 1])))
scipy.sparse.save_npz(HERE / "twice.npz", twice)

VARIABLES = {
    "dense": M.astype(float),
    "bytes": M.astype("u1"),
    "sparse": scipy.sparse.csc_array(M.astype(float)),
    "complex": M * 1j,
    "note": "text",
    "record": {"field": 1},
}
scipy.io.savemat(HERE / "v6.mat", VARIABLES)
scipy.io.savemat(HERE / "v7.mat", VARIABLES, do_compression=True)

book = openpyxl.Workbook()
book.active.title = "Read me"
book.active.append(["The data is on the next sheet."])
sheet = book.create_sheet("Data")
for row in ["Samples of 2024"], [], [None, "a", "b", "c", "d", "Kind"]:
    sheet.append(row)
sheet.append([None, 1, 0, "2,0", 0, "rosé"])
sheet.append([None, 0, 3, 0, 100, 2])
book.save(HERE / "book.xlsx")
