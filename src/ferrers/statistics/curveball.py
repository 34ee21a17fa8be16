"""The null model with fixed margins, sampled by curveball trades."""

import math

import numpy as np

from ferrers.core.arrays import Mask
from ferrers.core.search import Search
from ferrers.patterns.pqr.packing import Words, pack_rows, unpack
from ferrers.statistics._nulls import partner_counts, trade_rows

# The least number of trades in a draw, and of useful ones that each movable line can expect.
_FEWEST_TRADES, _TRADES_A_LINE = 200, 16
# A lag is long enough when it gives this share of the distance that a lag `_MARGIN` times as
# long gives. A draw then makes the longer number of trades.
_PLATEAU, _MARGIN = 0.9, 4
_PILOT_CELLS, _MOST_PILOTS = 200_000, 64
# The streams of the pilot runs and of the hub lie beyond those of any draw.
_PILOT_STREAMS, _HUB_STREAM = 2**63, 2**63 - 1


class Curveball:
    """Matrices with the row and column sums of `ones`; symmetric ones if it is a `graph`.

    A trade deals out anew the columns that just one of two lines has. Its limit is uniform.
    Every draw is a chain of `trades` trades from one hub, which is as many trades from the data.
    Under the null hypothesis the data and the draws are then exchangeable, so that for a given
    number of trades the p-value is valid even if the chain is slow to mix.
    """

    def __init__(
        self, ones: Mask, graph: bool, seed: int, trades: int | None, search: Search
    ) -> None:
        self._tall = ones.shape[0] > ones.shape[1]
        self._length, self._graph, self._seed = max(ones.shape), graph, seed
        start = pack_rows(ones.T if self._tall else ones)
        partners = partner_counts(start, graph, search)
        # A line that is comparable with all the others stays so, whatever they trade.
        self._movable = np.flatnonzero(partners)
        self.vacuous = not len(self._movable)
        self.trades = 0
        if not self.vacuous:
            self.trades = trades or self._enough(start, int(partners[self._movable].min()), search)
        self._hub = self._walk(start[None], _HUB_STREAM, self.trades, search)[0]

    def draw(self, first: int, count: int, search: Search) -> Mask:
        ends = self._walk(self._hub[None].repeat(count, 0), first, self.trades, search)
        stack = unpack(ends, self._length)
        return stack.transpose(0, 2, 1) if self._tall else stack

    def _walk(self, starts: Words, first: int, trades: int, search: Search) -> Words:
        ends = starts.copy()
        trade_rows(ends, self._seed, first, self._movable, trades, self._graph, search)
        return ends

    def _enough(self, start: Words, fewest_partners: int, search: Search) -> int:
        """The trades after which a chain has forgotten where it began.

        Counting pairs covers a line with few partners. Pilot runs cover a line whose trades are
        frequent but each move only a little of it.
        """
        pairs = math.comb(len(self._movable), 2)
        lag = max(_FEWEST_TRADES, _TRADES_A_LINE * pairs // fewest_partners) // _MARGIN
        pilots = min(_MOST_PILOTS, 1 + _PILOT_CELLS // (len(start) * self._length))
        chains, stream = start[None].repeat(pilots, 0), _PILOT_STREAMS
        while not search.stopped:
            near = self._walk(chains, stream, lag, search)
            far = self._walk(near, stream + pilots, (_MARGIN - 1) * lag, search)
            soon, late = (int(np.bitwise_count(ends ^ chains).sum()) for ends in (near, far))
            if soon >= _PLATEAU * late:
                break
            chains, stream, lag = far, stream + 2 * pilots, lag * 3 // 2
        return _MARGIN * lag
