student: 00110
name: Jo Specimen

q1:
  x1 <-> p & q
  x2 <-> ~s
  x3 <-> r | x2
  x4 <-> (x1 -> x3)
  {x4} {¬x1, p} {¬x1, q} {x1, ¬p, ¬q} {x2, s} {¬x2, ¬s}
  {¬x3, r, x2} {x3, ¬r} {x3, ¬x2} {¬x4, ¬x1, x3} {x4, x1} {x4, ¬x3}

q2: (p | q | x & (~x | r | s)

q3:
  verdict: no
  because: r -> ~s

q4: (p & q -> r) & (r & s -> false) & (true -> p)

q5:
  marked: a, b, c
  verdict: satisfiable
