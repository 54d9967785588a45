"""An autograder for propositional-logic homework."""
