"""The numbers that define an answer. Both solvers take them from here, so a wrong one would move both alike."""

# Where a law stiffens again, a maximum counts only if the load then falls by this fraction before it recovers.
# A shallower dip would not show in a laboratory test.
DEFINITE_FALL = 0.001
LARGEST_SLOPE = 2.0  # Radians. A member that has bent this far is no column any more: see `Stop.NO_MAXIMUM`.
SMALL_SLOPE = 0.1  # Radians. The theory in space leaves out terms of the order of a slope's square.
