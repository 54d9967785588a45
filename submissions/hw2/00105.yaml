student: 00105
name: Eli Fictive

q1:
  (~a | p) & (~a | q) & (a | ~p | ~q)
  (~b | r | ~s) & (b | ~r) & (b | s)
  (~c | ~a | b) & (c | a) & (c | ~b)
  c

q2: (p | q | x) & (~x | r | s)

q3:
  verdict: no
  because: r -> ~s

q4: (p & q -> r) & (r & s -> false) & (true -> p)

q5:
  marked: a, b, c, g, false
  verdict: unsatisfiable
