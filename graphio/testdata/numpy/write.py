"""Writes the files of this folder with NumPy and SciPy themselves."""

import numpy as np
import scipy.sparse as sp

square = np.array([[0, 2, 0, 0], [2, 0, 1, 0], [0, 1, 3, 0], [0, 0, 0, 0]])
wide = np.array([[1.5, 0, 0, 2], [0, 0, 3, 0]])

for name in ["i1", "<u2", ">i4", "<u8", "<f2", ">f4", ">f8"]:
    np.save("square-" + name.replace("<", "").replace(">", "big-"), square.astype(name))
with open("square-version-2.npy", "wb") as file:
    np.lib.format.write_array(file, square, version=(2, 0))
np.savez_compressed("square-savez", adjacency=square)
np.save("wide-rows", wide)
np.save("wide-fortran", np.asfortranarray(wide))
for layout in ["csr", "csc", "coo", "dia"]:
    sp.save_npz("wide-" + layout, sp.csr_array(wide).asformat(layout))
sp.save_npz("wide-bsr", sp.bsr_array(wide, blocksize=(2, 2)))
sp.save_npz("square-repeats", sp.coo_matrix(([1, 1, 2, 1, 1, 3], ([0, 0, 1, 1, 2, 2], [1, 1, 0, 2, 1, 2])), shape=(4, 4)))
np.save("boolean", square > 0)
np.save("negative", -square.astype("i2"))
np.save("pairs", np.array([[0, 1], [1, 2], [2, 3]]))
np.save("edge-index", np.array([[0, 1, 2, 3], [1, 2, 3, 0]]))
np.save("triples", np.array([[0, 1, 0.5], [1, 2, 2], [2, 3, 1], [3, 0, 1]]))
np.save("ring", np.array([[i, (i + 1) % 24] for i in range(24)], dtype="u1"))
np.save("names", np.array([["a b", "é"], ["é", "c"]]))
np.save("labels", np.array([7.0, 7.0, -1.0, 7.0]))
np.save("objects", np.array([{}, {}]))
np.save("complex", square.astype("c8"))
np.save("fields", np.zeros(2, dtype=[("u", "i4"), ("v", "i4")]))
np.savez("several", a=square, b=wide)
