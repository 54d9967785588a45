student: 00109
name: Ivo Pretend

q1:
  (~a | p) & (~a | q) & (a | ~p | ~q)
  (~b | r | ~s) & (b | ~r) & (b | s)
  (~c | ~a | b) & (c | a) & (c | ~b)
  c

q2: (p | q | x) & (x | r | s)

q3:
  verdict: yes

q4: (1 -> p) ∧ (q ∧ p -> r) ∧ (s ∧ r -> 0)

q5:
  marked: a, c, b, g
  verdict: satisfiable
