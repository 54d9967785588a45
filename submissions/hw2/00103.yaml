student: 00103
name: Cléo Madeup

q1:
  x1 <-> p & q
  x2 <-> ~s
  x3 <-> r | x2
  x4 <-> (x1 -> x3)
  {x4} {¬x1, p} {¬x1, q} {x1, ¬p, ¬q} {x2, s} {¬x2, ¬s}
  {¬x3, r, x2} {x3, ¬r} {x3, ¬x2} {¬x4, ¬x1, x3} {x4, x1} {x4, ¬x3}

q2: {p, q, y} {¬y, r, z} {¬z, s}

q3: No, because r → ¬s has a negated conclusion.

q4: (1 -> p) ∧ (q ∧ p -> r) ∧ (s ∧ r -> 0)

q5:
  marked: ⊤; a; b; c; g
  verdict: SAT
  model: {a, b, c, g}
