student: 00102
name: Ben Sample

q1:
  (~a | p) & (~a | q) & (a | ~p | ~q)
  (~b | r | ~s) & (b | ~r) & (b | s)
  (~c | ~a | b) & (c | a) & (c | ~b)

q2: (p | q | x) & (x | r | s)

q3:
  verdict: no
  because: r -> ~s

q4: (p & q -> r) & (r -> ~s) & p

q5:
  marked: a, c, b, g
  verdict: satisfiable

q6: An atom is only marked when its premises are marked, so it must be true.
