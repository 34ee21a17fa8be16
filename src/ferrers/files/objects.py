"""Python objects as the input of `read`."""

from typing import Any

import numpy as np

from ferrers.core.convert import converted, frame_labels, is_instance_of
from ferrers.core.matrix import Matrix
from ferrers.core.tables import TextError
from ferrers.files.options import Options
from ferrers.files.records import matrix_from


def from_object(data: Any, options: Options, notes: list[str]) -> Matrix:
    """What `as_matrix` gives, but a DataFrame with text or a stated format is read as a file is."""
    is_frame = is_instance_of(data, "pandas", "DataFrame")
    if not (is_frame and (options.format or options.blanks)):
        try:
            options.refuse(["header", "blanks"], "a Python object")
            return converted(data, options.threshold, options.choices, options.row_labels)
        except TextError:
            pass
    from ferrers.files.table import from_columns

    rows, names = frame_labels(data)
    cells: Any = np.where(data.isna(), None, data.astype(object))
    found = from_columns(cells.tolist(), rows, names, options, notes)
    return matrix_from(found, options, notes)
