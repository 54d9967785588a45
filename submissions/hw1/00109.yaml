student: 00109
name: Ivo Pretend

q1:
  p,q,r,value
  T,T,T,F
  T,T,F,T
  T,F,T,F
  T,F,F,F
  F,T,T,F
  F,T,F,T
  F,F,T,F
  F,F,F,T

q2: (p | ~q | r) & (p | q | r)

q3: ~p | (q & ~r)

q4:
  ¬(p ∨ q) ∨ r   (implication)
  ≡ (¬p ∧ ¬q) ∨ r   (De Morgan)
  ≡ (¬p ∨ r) ∧ (¬q ∨ r)   (distribution)

q6: ~(p & ~(q & r))

q7:
  verdict: yes
