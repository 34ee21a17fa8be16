"""Choosing among the orders that show the same fit."""
