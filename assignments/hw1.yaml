id: hw1
title: "Sheet 1: Truth tables and normal forms"
questions:
  - id: q1
    kind: truth_table
    points: 2
    formula: (p -> q) & ~r

  - id: q2
    kind: cnf
    points: 3
    prompt: A lamp is wired to three switches, and lights as the table says.
    table: |
      p q r | lamp
      0 0 0 | 0
      0 0 1 | 1
      0 1 0 | 0
      0 1 1 | 1
      1 0 0 | 1
      1 0 1 | 1
      1 1 0 | 0
      1 1 1 | 1

  - id: q3
    kind: nnf
    points: 2
    formula: ~(p & (q -> r))

  - id: q4
    kind: cnf
    points: 3
    formula: (p | q) -> r
    steps: required

  - id: q5
    kind: dnf
    points: 2
    formula: (p -> q) & (q -> r)
    minimal: true

  - id: q6
    kind: equivalent
    formula: p -> q | r
    connectives: [not, and]

  - id: q7
    kind: decide
    points: 2
    prompt: If it rains, the street is wet. It does not rain. Does it follow that the street is dry?
    ask: entails
    premises: [rain -> wet, ~rain]
    formula: ~wet
