student: 00106
name: Fay Notreal

q1:
  p q r | p -> q | ~r | (p -> q) & ~r
  0 0 0 | 1 | 1 | 1
  0 0 1 | 1 | 0 | 0
  0 1 0 | 1 | 1 | 1
  0 1 1 | 1 | 0 | 0
  1 0 0 | 0 | 1 | 0
  1 0 1 | 0 | 0 | 0
  1 1 0 | 1 | 1 | 1
  1 1 1 | 1 | 0 | 0

q2: (p + r)(q' + r)

q3: ~p & ~r & q

q4:
  = ~(p | q) | r
  = (~p & ~q) | r
  = ~p & (~q | r)

q5: (~p & ~q) | (q & r)

q6: ~(p & ~q & ~r)

q7:
  verdict: no
