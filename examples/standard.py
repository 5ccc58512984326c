"""Standard decoding of a staircase code, as a decoder for scc-sim in another program.

    scc-sim run --decoder external --decoder-command 'python3 examples/standard.py' --snr 7.2

It gives the very counts of --decoder standard. Its BDD is a table, which suits t up to 3.
"""
import json
import sys
from collections import deque
from functools import lru_cache
from itertools import combinations

import numpy as np


@lru_cache
def make_bdd(n, t, primitive, extension_bits):
    """Return a function that gives, for each row of bits, the errors that bounded-distance decoding locates."""
    degree = primitive.bit_length() - 1
    powers = [1]  # of the field's primitive element
    while len(powers) < 2**degree - 1:
        shifted = powers[-1] << 1
        powers.append(shifted ^ primitive if shifted >> degree else shifted)

    # A position's check column has its part in S1, S3, ..., and in the parity checks. The t last stand for no error.
    columns = np.zeros(n + t, np.int64)
    length = n - extension_bits
    for position in range(length):
        for j in range(t):
            columns[position] |= powers[(2 * j + 1) * (length - 1 - position) % len(powers)] << j * degree
    if extension_bits:
        columns[:n] |= 1 << (t * degree + np.arange(n) % extension_bits)

    patterns = np.array(list(combinations(range(n + t), t)))
    known, first = np.unique(np.bitwise_xor.reduce(columns[patterns], axis=1), return_index=True)

    def bdd(words):
        syndromes = np.bitwise_xor.reduce(words * columns[:n], axis=1)
        places = np.searchsorted(known, syndromes) % len(known)
        rows = np.flatnonzero(known[places] == syndromes)
        errors = np.zeros((len(words), n + t), np.uint8)
        errors[rows[:, None], patterns[first[places[rows]]]] = 1
        return errors[:, :n]

    return bdd


def decode_chain(chain, source, sink):
    if chain["layout"] != "staircase" or chain["t"] > 3:
        sys.exit("standard.py decodes only staircase codes with t up to 3")
    bdd = make_bdd(chain["n"], chain["t"], chain["primitive"], chain["extension_bits"])
    width = chain["n"] // 2
    zeros = np.zeros((width, width), np.uint8)  # block 0, which is known
    window = deque([zeros])
    for _ in range(chain["blocks"]):
        llrs = np.frombuffer(source.read(4 * chain["block_bits"]), "<f4")
        window.append((llrs > 0).astype(np.uint8).reshape(width, width))
        for _ in range(chain["iterations"]):
            changed = False
            for newer in range(len(window) - 1, 0, -1):
                old, new = window[newer - 1], window[newer]
                errors = bdd(np.hstack([old.T, new]))  # word r is column r of one block, and row r of the next
                if old is zeros:
                    errors[errors[:, :width].any(axis=1)] = 0
                old ^= errors[:, :width].T
                new ^= errors[:, width:]
                changed |= errors.any()
            if not changed:
                break
        if len(window) == chain["window"] and (oldest := window.popleft()) is not zeros:
            sink.write(oldest.tobytes())
    for block in window:
        if block is not zeros:
            sink.write(block.tobytes())
    sink.flush()


for line in sys.stdin.buffer:
    decode_chain(json.loads(line), sys.stdin.buffer, sys.stdout.buffer)
