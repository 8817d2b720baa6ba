"""Writes arrays of four dimensions, whose entry [i, j, k, l] is 1000i + 100j + 10k + l.

Needs NumPy, SciPy and h5py, and Octave on the PATH.
"""

import subprocess
from pathlib import Path

import h5py
import numpy as np
import scipy.io

HERE = Path(__file__).parent
T = np.fromfunction(lambda i, j, k, l: 1000 * i + 100 * j + 10 * k + l, (2, 3, 4, 5))

np.save(HERE / "arrays.npy", np.asfortranarray(T.astype(">i2")))
np.savez_compressed(
    HERE / "arrays.npz",
    C=T,
    F=np.asfortranarray(T),
    thin=np.asfortranarray(T[:1, :, :1, :]),
    empty=np.zeros((2, 0, 3)),
    vector=T[0, 0, 0],
    number=7.0,
)
scipy.io.savemat(HERE / "arrays.mat", {"T": T}, do_compression=True)
subprocess.run(
    ["octave", "--eval", "load arrays.mat; save_header_format_string('# Created by Octave'); save arrays.txt T"],
    cwd=HERE,
    check=True,
)

with h5py.File(HERE / "arrays.h5", "w") as file:
    file["number"] = 7.0
    # MATLAB lists the dimensions in reverse.
    for name, data in ("plain", T), ("matlab", T.T):
        file[name] = data.astype("i2")
        file.create_dataset(name + "Chunks", data=data.astype("i2"), chunks=(2, 2, 3, 2))
    for name in "matlab", "matlabChunks":
        file[name].attrs["MATLAB_class"] = np.bytes_("int16")
