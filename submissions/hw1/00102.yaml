student: 00102
name: Ben Sample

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

q2: (p | q | r) & (p | ~q | r)

q3: ~p & (q & ~r)

q4:
  (p | q) -> r
  == ~(p | q) | r
  == (~p | ~q) | r
  == ~p | ~q | r

q5: (~p & ~q) | (~p & r) | (q & r)

q6: ~(p & ~(q & r))

q7:
  verdict: yes
