student: 00105
name: Eli Fictive

q1:
  1. {p, q, r}
  2. {~p, ~q, ~r}
  3. {} from 1, 2

q2:
  1 = T
  2 = F
  3 = T
  4 = T
  11 = T
  5 = F
  12 = F
  13 = T
  p = T
  14 = T
  15 = F
  16 = T
  q = T
  9 = T
  6 = T
  5 = T
  verdict: unsatisfiable

q3:
  1 = T
  2 = T
  13 = T
  3 = F
  14 = T
  17 = T
  15 = F
  18 = T
  21 = T
  19 = F
  22 = T
  25 = T
  23 = F
  26 = F
  verdict: stuck
