"""Lay gains out as the vectors that the kernels read, in the narrowest safe integers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ferrers.core.arrays import Ints, ranks
from ferrers.exact.bnb.views import View

VECTOR_BYTES = 32


@dataclass(frozen=True, eq=False)
class Packed:
    """A view's gains [lane, item], the same as vectors, and each item's positive gains and rank."""

    view: View
    gain: Ints
    vectors: NDArray[Any]
    ones: Ints
    ranks: Ints
    factored: bool  # Whether each weight but 0 is a lane's weight times an item's.

    @classmethod
    def of(cls, view: View, gain: Ints) -> "Packed":
        gain = np.ascontiguousarray(gain)
        if view.kind == "mirrored":
            # A lane is an item too, and a cell off the diagonal counts for its mirror image as
            # well.
            vectors = pack(2 * (gain - np.diag(gain.diagonal())), may_split=False)
        else:
            vectors = pack(gain)
        fullest_first = np.argsort(-(gain > 0).sum(0), kind="stable")
        sizes = np.abs(gain) // np.maximum(np.gcd.reduce(gain, axis=0), 1)
        factored = bool(((sizes == sizes.max(1, keepdims=True)) | (sizes == 0)).all())
        return cls(view, gain, vectors, np.maximum(gain, 0).sum(0), ranks(fullest_first), factored)


def pack(gain: Ints, may_split: bool = True) -> NDArray[Any]:
    """Gains [lane, item] as aligned vectors [block, item, sign, lane within the block].

    Every value in a kernel is a sum over some of one lane's cells, so a type is safe when it
    holds each lane's sum of |gain|. The narrow types add the lanes up in 32 bits.
    """
    sizes = np.abs(gain).sum(1)
    if sizes.sum() < 2**31:
        for narrow, growth in ((np.int8, 2), (np.int16, 4)):
            lanes = _split_heavy(gain, sizes, np.iinfo(narrow).max, growth)
            if lanes is gain or (lanes is not None and may_split):
                return _vectors(lanes, np.dtype(narrow))
    return _vectors(gain, np.dtype(np.int64))


def _split_heavy(gain: Ints, sizes: Ints, most: int, growth: int) -> Ints | None:
    """Lanes of size at most `most`, or None if that takes over `growth` times as many.

    A lane that is a multiple of another is the same as several lighter multiples.
    """
    if sizes.max() <= most:
        return gain
    factors = np.maximum(np.gcd.reduce(gain, axis=1), 1)
    fitting = most // np.maximum(sizes // factors, 1)
    if not fitting.all():
        return None
    pieces = -(-factors // fitting)
    if pieces.sum() > growth * max(len(gain), VECTOR_BYTES // growth):
        return None
    multiples = np.repeat(fitting, pieces)
    multiples[pieces.cumsum() - 1] = factors - (pieces - 1) * fitting
    lanes: Ints = np.repeat(gain // factors[:, None], pieces, axis=0) * multiples[:, None]
    return lanes


def _vectors(gain: Ints, dtype: np.dtype[Any]) -> NDArray[Any]:
    lanes, items = gain.shape
    width = VECTOR_BYTES // dtype.itemsize
    blocks = -(-lanes // width)
    padded = np.zeros((blocks * width, items), dtype)
    padded[:lanes] = gain
    size = blocks * items * 2 * VECTOR_BYTES
    raw = np.empty(size + VECTOR_BYTES, np.uint8)
    start = -raw.ctypes.data % VECTOR_BYTES
    vectors = raw[start : start + size].view(dtype).reshape(blocks, items, 2, width)
    vectors[:, :, 0] = padded.reshape(blocks, width, items).transpose(0, 2, 1)
    vectors[:, :, 1] = -vectors[:, :, 0]
    return vectors
