student: 00107
name: Gus Imaginary

q1:
  p q r | f
  0 0 0 | 1
  0 0 1 | 0
  0 1 0 | 0
  0 1 1 | 0
  1 0 0 | 1
  1 0 1 | 0
  1 1 0 | 1
  1 1 1 | 0

q2: r | (p & ~q)

q3: not p or (q and not r)

q4:
  (p | q) -> r
  == ~(p | q) | r
  == (~p & ~q) | r
  == (~p | r) & (~q | r)

q5: (~p & ~q) | (q & r)

q6: ~(p & ~q & ~r)

q7:
  verdict: no
  witness: rain=1, wet=1
