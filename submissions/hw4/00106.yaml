student: 00106
name: Fay Notreal

q1:
  edges: ~a -> b, ~b -> a, a -> c, ~c -> ~a, b -> ~c, c -> ~b
  model: a=1, b=1, c=1
  verdict: satisfiable

q2:
  decide a
  unit b
  unit c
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
  learn {~a, ~b}
  backjump 1
  unit ~b
  unit e
  decide ~c
  verdict: satisfiable

q4:
  p cnf 3 4
  1 0
  -1 2 0
  -2 3 0
  -3 -1 0

q5:
  s SATISFIABLE
  v 1 -2 -3 4 5 -6 0
