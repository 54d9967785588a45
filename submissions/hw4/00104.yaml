student: 00104
name: Dev Placeholder

q1:
  edges: ~a -> b, ~b -> a, a -> c, ~c -> ~a, b -> ~c, c -> ~b
  model: a=1, b=0, c=1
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
  learn {~c, ~a}
  backjump 1
  unit ~c
  unit ~b
  unit e
  verdict: satisfiable

q4: a & (~a | b) & (~b | c) & ~c

q5:
  s SATISFIABLE
  v 1 -2 -3 4 5 -6 0
