"""Ord2Factor (Dürrschnabel and Stumme 2023), which makes a context two-factorisable."""
