student: 00111
name: Kai Mockup

q1:
  edges: ~a -> b, ~b -> a, a -> c, ~c -> ~a, b -> ~c, c -> ~b
  model: a=1, b=0, c=1
  verdict: satisfiable

q2:
  decide a
  unit b by {~a, b}
  unit c by {~a, ~b, c}
  conflict in {~b, ~c}
  backtrack ~a
  unit d by {a, d}
  decide b
  unit ~c by {~b, ~c}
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

q4: (true -> p) & (p -> q) & (p & q -> r) & (r -> false)

q5:
  s SATISFIABLE
  v 1 -2 -3 4 5 -6 0
