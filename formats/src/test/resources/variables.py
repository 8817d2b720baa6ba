"""Writes the samples of MATLAB's structs, of its versions 4 and 7.3, and of plain HDF5.

Needs NumPy, SciPy, h5py and hdf5storage.
"""

from pathlib import Path

import h5py
import hdf5storage
import numpy as np
import scipy.io
import scipy.sparse

HERE = Path(__file__).parent
M = np.array([[1.0, 0, 2, 0], [0, 3, 0, 100]])
S = scipy.sparse.csc_array(M)

FLAT = {"dense": M, "bytes": M.astype("u1"), "complex": M * 1j}
scipy.io.savemat(HERE / "v4.mat", {**FLAT, "sparse": S, "padded": ["rosé", "red"]}, format="4")

views = np.empty((1, 2), object)
views[0] = "x", M
runs = np.empty((1, 2), [("X", object)])
runs[0, 0], runs[0, 1] = (1.0,), (M,)
NESTED = {
    **FLAT,
    "truth": M > 0,
    "images": np.arange(1.0, 9).reshape(2, 2, 2, order="F"),
    "names": np.array([["rosé"], ["dry  red"]], object),
    "views": views,
    "runs": runs,
}
PROBLEM = {"title": "M", "aux": {"B": M}}
scipy.io.savemat(HERE / "nested.mat", {**NESTED, "Problem": {**PROBLEM, "A": S}}, do_compression=True)

(HERE / "v73.mat").unlink(missing_ok=True)
hdf5storage.savemat(str(HERE / "v73.mat"), {**NESTED, "Problem": PROBLEM}, store_python_metadata=False)
with h5py.File(HERE / "v73.mat", "a") as file:
    # hdf5storage writes neither sparse matrices nor objects; these are laid out as MATLAB's are.
    group = file.create_group("Problem/A")
    group.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(2))
    group.update(data=S.data, ir=S.indices.astype("u8"), jc=S.indptr.astype("u8"))
    file["table"] = np.array([[0xDD000000, 2, 1, 1, 1, 1]], "u4")
    file["table"].attrs["MATLAB_class"] = np.bytes_("table")

with h5py.File(HERE / "plain.h5", "w") as file:
    file["train/dense:0"] = M.astype(">f4")
    file["link"] = h5py.SoftLink("/train/dense:0")
    file["outside"] = h5py.ExternalLink("other.h5", "/X")
    file["truth"] = M > 0
    file["complex"] = M * 1j
    file["records"] = np.zeros(2, "f8,i4")
    file.create_group("frame").attrs["pandas_type"] = np.bytes_("frame")
    file["names"] = ["rosé", "red"]
    file["codes"] = np.array(["rosé".encode(), b"red"])
    file.create_dataset("checked", data=M.astype("f4"), shuffle=True, fletcher32=True)
    file.create_dataset("lzf", data=np.tile(M, (50, 1)), chunks=(100, 4), compression="lzf")
    file.create_dataset("scaled", data=M, scaleoffset=2)
    file.create_dataset("partial", (2, 2), "i2", chunks=(1, 2), fillvalue=7)[1] = 1, 2
    file.create_dataset("vast", (10**6, 10**6), "f8")

# More rows than a batch has, in chunks that divide neither the batches nor the array.
TALL = np.add.outer(np.arange(9000) % 7, 10 * np.arange(3)).astype("u1")
with h5py.File(HERE / "tall.h5", "w", libver=("v110", "v110")) as file:
    file.create_dataset("rows", data=TALL, chunks=(2500, 2), maxshape=(9000, 9), compression="gzip")
    file.create_dataset("growing", data=TALL, chunks=(2500, 2), maxshape=(None, 3), compression="gzip")
    file.create_dataset("columns", data=TALL.T, chunks=(2, 2500), compression="gzip")
    file["columns"].attrs["MATLAB_class"] = np.bytes_("uint8")
