"""Split a line into cells and look up their codes, without making a string for each cell."""

from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t

cdef enum:
    SLOT_BITS = 12
    SLOTS = 4096
    KEY_BYTES = 7  # The longest cell that fits into a key after its leading 1.

cdef uint64_t GOLDEN = 0x9E3779B97F4A7C15ULL


cdef class Coder:
    """Remembers the codes that `vocabulary` gave for short cells, one cell a slot."""

    cdef object vocabulary
    cdef uint64_t keys[SLOTS]  # 0 marks an empty slot; no cell has that key.
    cdef int codes[SLOTS]

    def __init__(self, vocabulary):
        self.vocabulary = vocabulary

    def split(self, bytes line not None, unsigned char separator):
        """The codes of the cells of a UTF-8 line, as the bytes of C integers."""
        cdef const unsigned char* text = line
        cdef Py_ssize_t size = len(line), start = 0, count = 1, end, slot
        cdef uint64_t key = 1
        for end in range(size):
            count += text[end] == separator
        cdef bytes result = PyBytes_FromStringAndSize(NULL, count * sizeof(int))
        cdef int* out = <int*> PyBytes_AsString(result)
        for end in range(size + 1):
            if end < size and text[end] != separator:
                key = key << 8 | text[end]
                continue
            slot = (key * GOLDEN) >> (64 - SLOT_BITS)
            if end - start <= KEY_BYTES and self.keys[slot] == key:
                out[0] = self.codes[slot]
            else:
                out[0] = self.vocabulary[line[start:end].decode("utf-8")]
                if end - start <= KEY_BYTES:
                    self.keys[slot], self.codes[slot] = key, out[0]
            out, start, key = out + 1, end + 1, 1
        return result
