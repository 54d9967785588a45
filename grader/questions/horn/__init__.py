"""Kinds about Horn formulas."""
