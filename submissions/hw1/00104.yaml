student: 00104
name: Dev Placeholder

q1:
  p q r | f
  0 0 0 | 1
  0 0 1 | 0
  0 1 0 | 1
  0 1 1 | 0
  1 0 0 | 1
  1 0 1 | 0
  1 1 0 | 1
  1 1 1 | 0

q2: {{p, r}, {~q, r}}

q3: !p | (!q & !r)

q4:
  (p | q) -> r
  == ~(p | q) | r
  == (~p & ~q) | r
  == (~p | r) & (~q | r)

q5: (~p & ~q) | (q & r)

q6: ~(p & (~q & ~r))

q7:
  verdict: no
  witness: rain=0, wet=1
