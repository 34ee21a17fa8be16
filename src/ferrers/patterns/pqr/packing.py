"""Sets as rows of 64-bit words, the form in which the compiled loops take them."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Bits, Mask

# Element j of a set is bit j % 64 of word j // 64. Bits past the last element are zero.
Words: TypeAlias = NDArray[np.uint64]


def pack_rows(values: Bits | Mask) -> Words:
    """Each row as the set of its columns."""
    return _words(np.packbits(values, axis=1, bitorder="little"))


def pack_columns(values: Bits | Mask) -> Words:
    """Each column as the set of its rows."""
    # Packing along the rows first leaves an eighth of the bytes to transpose.
    cells = values.view(np.uint8)
    octets = cells[::8].copy()
    for bit in range(1, 8):
        layer = cells[bit::8]
        octets[: len(layer)] |= layer * np.uint8(1 << bit)
    return _words(octets.T)


def pack(members: Bits | Mask) -> Words:
    """One set, given by a flag for each element."""
    words: Words = pack_rows(members[None])[0]
    return words


def unpack(words: Words, size: int) -> Mask:
    """The inverse of `pack` and `pack_rows`, for `size` elements."""
    octets = np.ascontiguousarray(words, "<u8").view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=size, bitorder="little").view(bool)


def _words(octets: NDArray[np.uint8]) -> Words:
    lines, width = octets.shape
    padded = np.zeros((lines, -(-width // 8) * 8), np.uint8)
    padded[:, :width] = octets
    return padded.view("<u8").astype(np.uint64, copy=False)
