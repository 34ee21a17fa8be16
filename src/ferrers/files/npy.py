"""NumPy's `.npy` files. Pickled objects are never loaded."""

import io
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from ferrers.core.errors import InputError
from ferrers.core.matrix import Matrix, require_size
from ferrers.core.screening import AS_OPTION
from ferrers.core.tables import from_array
from ferrers.files.options import Options
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Matrix:
    array = read_array(document)
    if np.isinf(array).any():
        raise InputError("the array has infinite values")
    return from_array(array, options.threshold, options.choices, AS_OPTION)


def read_array(document: Document) -> NDArray[Any]:
    """The array, as a view of the file's bytes: a false header cannot make it allocate."""
    file = io.BytesIO(document.data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy_format.read_magic(file) == (1, 0)
            reader = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
            shape, by_columns, dtype = reader(file)
    except Exception as error:  # The header is Python source, with all the errors of a parser.
        raise InputError(f"this is not a .npy file: {str(error)[:200]}") from None
    if len(shape) != 2:
        raise InputError(f"the array must have two dimensions, not shape {shape}")
    require_size(*shape)
    if dtype.kind not in "biuf":
        raise InputError(f"the array must hold numbers, not {dtype}")
    cells = shape[0] * shape[1]
    if len(document.data) - file.tell() < cells * dtype.itemsize:
        raise InputError(f"the file is cut short of its {shape[0]} x {shape[1]} values")
    flat = np.frombuffer(document.data, dtype, cells, file.tell())
    return flat.reshape(shape, order="F" if by_columns else "C")
