student: 00111
name: Kai Mockup

q1:
  (~a | p) & (~a | q) & (a | ~p | ~q)
  (~b | r | ~s) & (b | ~r) & (b | s)
  (~c | ~a | b) & (c | a) & (c | ~b)
  c

q2: (p | q | x) & (~x | r | s)

q3: No, because r → ¬s has a negated conclusion.

q4: (p & q -> r) & (r & s -> false) & (true -> p)

q5:
  marked: a, b, c, g
  verdict: satisfiable
