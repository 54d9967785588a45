student: 00103
name: Cléo Madeup

q1:
  edges: ¬a → b, ¬b → a, a → c, ¬c → ¬a, b → ¬c, c → ¬b
  model: {¬a, b, ¬c}
  verdict: SAT

q2:
  decide a
  unit b
  unit ~c
  conflict
  backtrack ~a
  unit d
  decide b
  unit ~c
  verdict: satisfiable

q3:
  decide a
  decide b
  unit c
  unit d
  conflict
  learn {~c, ~a}
  backjump 1
  unit ~c
  unit ~b
  unit e
  verdict: satisfiable

q4:
  p cnf 3 4
  1 0
  -1 2 0
  -2 3 0
  -3 -1 0

q5:
  c lab solver, 2 decisions
  s SATISFIABLE
  v -1 2 3 -4
  v -5 6 0
