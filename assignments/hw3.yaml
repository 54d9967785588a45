id: hw3
title: "Sheet 3: Resolution and the marking solvers"
questions:
  - id: q1
    kind: resolution
    points: 4
    goal: entails
    premises: [p -> q, q -> r, r -> p, p | q | r]
    formula: p & q & r

  - id: q2
    kind: linear
    points: 3
    premises: [p & q -> r]
    formula: p -> q -> r

  - id: q3
    kind: cubic
    points: 5
    formula: (p | q | r) & (p | ~q) & (q | ~r) & (r | ~p) & (~p | ~q | ~r)
