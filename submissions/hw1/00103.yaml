student: 00103
name: Cléo Madeup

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

q2: (p ∨ r) ∧ (¬q ∨ r)

q3: \neg p \lor (q \land \neg r)

q4:
  ¬(p ∨ q) ∨ r   (implication)
  ≡ (¬p ∧ ¬q) ∨ r   (De Morgan)
  ≡ (¬p ∨ r) ∧ (¬q ∨ r)   (distribution)

q5: p'q' + qr

q6: ¬(¬r ∧ ¬q ∧ p)

q7:
  verdict: No, it does not follow.
  witness: {~rain, wet}
