id: hw4
title: "Sheet 4: SAT solvers"
questions:
  - id: q1
    kind: two_sat
    points: 3
    formula: (a | b) & (~a | c) & (~b | ~c)

  - id: q2
    kind: dpll
    points: 4
    formula: (~a | b) & (~a | ~b | c) & (~b | ~c) & (a | d) & (~d | b | c)
    order: [a, b, c, d]
    phase: true
    pure: false

  - id: q3
    kind: cdcl
    points: 4
    formula: (~b | c) & (~a | ~c | d) & (~a | ~c | ~d) & (b | e)
    order: [a, b]
    phase: true
    learning: first_uip

  - id: q4
    kind: example
    points: 2
    prompt: Write one yourself, or paste the output of your generator from the lab.
    form: horn
    atoms: 3
    clauses: 4
    satisfiable: false

  - id: q5
    kind: decide
    points: 2
    prompt: The clauses colour a path of three nodes with two colours. Paste your solver's output.
    ask: satisfiable
    dimacs: hw4-colouring.cnf
