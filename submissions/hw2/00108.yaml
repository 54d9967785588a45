student: 00108
name: Hana Invented

q1: ~p | ~q | r | ~s

q2: (p | q | x) & (~x | r | s)

q3:
  verdict: no
  because: r -> ~s

q4: (p & q -> r) & (r -> ~s) & p

q5:
  marked: a, b, c, g
  verdict: satisfiable
