student: 00101
name: Ada Example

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
  marked: a, b, c, g
  verdict: satisfiable

q6:
  By induction on the order of marking. The first mark, true, holds in every model.
  If P is marked by P1 & ... & Pk -> P, then all Pi were marked earlier, so they hold
  in every model. The model satisfies that conjunct, so P holds too.
