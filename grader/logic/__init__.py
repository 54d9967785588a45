"""Propositional logic with no I/O: formulas, reading, printing, semantics, normal forms."""
