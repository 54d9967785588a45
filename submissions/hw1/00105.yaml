student: 00105
name: Eli Fictive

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

q2: (~p | ~q | ~r) & (~p | q | ~r) & (p | q | ~r)

q3: ¬p ∨ (¬r ∧ q)

q4: (~p | r) & (~q | r)

q5: (~p & ~q) | (~p & r) | (q & r)

q6: ~p | q | r

q7:
  verdict: no
  witness: rain=0, wet=1
