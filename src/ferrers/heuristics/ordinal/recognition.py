"""The import path that release 0.1 gave for `ferrers.patterns.ordinal.recognition`."""

from ferrers.patterns.ordinal.recognition import factorise, odd_cycle

__all__ = ["factorise", "odd_cycle"]
