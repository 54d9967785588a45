student: 00107
name: Gus Imaginary

q1:
  (~a | p) & (~a | q) & (a | ~p | ~q)
  (~b | r | ~s) & (b | ~r) & (b | s)
  (~c | ~a | b) & (c | a) & (c | ~b)

q2: p | q | r | s

q3:
  verdict: no
  because: r -> ~s

q4: (p & q -> r) & (r & s -> false) & (true -> p)

q5:
  marked: a, h, b, c, g
  verdict: satisfiable
