student: 00107
name: Gus Imaginary

q1:
  edges: ~a -> b, a -> c, b -> ~c
  model: a=0, b=1, c=0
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
  unit c by {~b, c}
  unit d by {~a, ~c, d}
  conflict in {~a, ~c, ~d}
  learn {~c, ~a}
  backjump 1
  unit ~c by {~c, ~a}
  unit ~b by {~b, c}
  unit e by {b, e}
  verdict: satisfiable

q4: a & (~a | b) & (~b | c) & ~c

q5:
  verdict: yes
