student: 00105
name: Eli Fictive

q1:
  edges: ~a -> b, ~b -> a, a -> c, ~c -> ~a, b -> ~c, c -> ~b
  model: a=1, b=0, c=1
  verdict: satisfiable

q2:
  decide a
  unit b
  conflict
  backtrack ~a
  unit d
  decide b
  unit ~c
  verdict: satisfiable

q3:
  decide a
  decide b
  unit c by {~b, c}
  unit d by {~a, ~c, d}
  conflict in {~a, ~c, ~d}
  learn {~c, ~a}
  backjump 1
  unit ~c by {~c, ~a}
  unit ~b by {~b, c}
  unit e by {b, e}
  verdict: satisfiable

q4: (true -> p) & (p -> q) & (p & q -> r) & (r -> false)

q5:
  c lab solver, 2 decisions
  s SATISFIABLE
  v -1 2 3 -4
  v -5 6 0
