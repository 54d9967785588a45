student: 00106
name: Fay Notreal

q1:
  (~a | p) & (~a | q) & (a | ~p | ~q)
  (~b | r | ~s)
  (~c | ~a | b) & (c | a) & (c | ~b)
  c

q2: {p, q, y} {¬y, r, z} {¬z, s}

q3:
  verdict: no
  because: true -> p

q4: (p & q -> r) & (true -> p)

q5:
  marked: a by (true -> a), b by (a -> b), c by (a & b -> c), g
  verdict: satisfiable
