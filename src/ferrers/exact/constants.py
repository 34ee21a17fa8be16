"""Every constant of the schedule. None depends on the time limit, and no proof depends on any.

A part's *age* is the time that all threads together have worked on it. Turns and the reach of a
proof grow with the age, so a run with a longer limit begins just as the shorter one did.
"""

# A turn lasts this share of the age, but long enough to be worth the switch, and short enough for
# a change of shares to take effect.
TURN = 0.08
SHORTEST_TURN, LONGEST_TURN = 0.004, 0.5

# A proof is within reach once its estimate is at most this many times the age. From then on the
# engine that promises it takes nearly all the time, so what went before is a small part of the run.
REACH = 25.0
# The tree search keeps a full share if its estimate is at most this many times the age. While twice
# the planning saves over PAYING of its work, a factor of 1000 may follow, so the second one holds.
HOPEFUL, HOPELESS, PAYING = 300.0, 5e4, 0.25

# The shares of the time, beside 1 for an engine with a proof in reach or with the best bound.
ANNEALING = 0.6
ANNEALING_TIRED = 0.1  # Once restarts have stopped paying.
UNSEARCHED = 2.5  # Times more for annealing where no compiled search could ever find the optimum.
BEHIND = 1 / 32  # The least for an engine whose bound lags.
FEW_FLIPS_CORES = 0.35  # The least for MaxSAT on few flips, where it may close the gap at once.
GROUPS = 0.25  # The least for groups, whose bound goes on rising when the others' have stalled.
UNASSESSED = 0.15  # The least for the tree search until it has an estimate.
ROOTING = 0.6  # The same for flows, whose bound starts low and ends highest.
ASIDE = 0.08  # All other shares shrink by this factor while a proof is within reach.
FINISHING = 0.02  # Or by this one, once it needs less time than has been spent.
# An engine's share falls with this power of its bound over the best, or of the best gap over its
# own.
LAG = 3
RIVAL_GROUPS = 0.25  # Of the ways to make groups, all but the best get this much less again.

# A core-guided search needs about one core for each flip, and they get harder as they go.
FEW_FLIPS = 60

# The tree search plans for a share of its estimated time, by how much planning has lately saved.
LEAST_PLANNING, MOST_PLANNING = 0.07, 0.4
# Without a proof in reach, it sets itself targets that take about this share of the age.
TARGET_WORK = 0.3
NEAR_TARGET_WORK = 0.03  # With one in reach, this share of the proof's own work.

# An engine that cannot be paused starts again with this many times the time.
RESTART_GROWTH = 3.0

# Up to this size, the tree search has a first try before any other engine is loaded.
SMALL_CELLS, FEW_LINES = 2500, 12
# Beyond this size there is no presolve, whose copies would take more memory than all the rest.
HUGE_CELLS = 2**24
# Setting up the engines cannot be interrupted, so it is not begun with less than this for each
# cell.
SET_UP_SECONDS = 5e-8
# Recognition cannot be interrupted, so the kinds that compare all lines get at most this many.
RECOGNISED_LINES = 1500
# CP-SAT joins where no compiled search does, on a model that fits in memory beside MaxSAT's.
CPSAT_CLAUSES, CPSAT_SECONDS = 1_000_000, 1.5
