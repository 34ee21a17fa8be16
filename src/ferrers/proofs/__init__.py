"""The checker of lower bounds. It imports the core and nothing else of ferrers.

Start at checker.py. docs/proof-format.md specifies the steps, and says what stays trusted.
"""

from ferrers.core.vector import widest

__path__ = widest(__path__)
