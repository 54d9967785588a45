student: 00102
name: Ben Sample

q1:
  edges: ~a -> b, a -> c, b -> ~c
  model: a=0, b=1, c=0
  verdict: satisfiable

q2:
  decide a
  decide b
  unit c
  conflict
  backtrack ~b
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
  backjump 0
  unit ~c
  unit ~b
  unit e
  verdict: satisfiable

q4: (p -> q) & (q -> r) & (r -> p) & (r -> false)

q5:
  s SATISFIABLE
  v 1 -2 3 -4 5 -6 0
