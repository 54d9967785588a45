student: 00110
name: Jo Specimen

q1:
  p q r | f
  0 0 0 | 1
  0 0 1 | 0
  0 1 0 | 1
  0 1 1 | 0
  1 0 0 | 0
  1 0 1 | 0
  1 1 0 | 1
  1 1 1 | 0

q2: (p | q | r) & (p | ~q | r & (~p | ~q | r)

q3: ~p & (q & ~r)

q4:
  (p | q) -> r
  == ~(p | q) | r
  == (~p | ~q) | r
  == ~p | ~q | r

q5: (~p & ~q) | (q & r)

q6: ~(p & (~q & ~r))

q7:
  verdict: No, it does not follow.
  witness: {~rain, wet}
