student: 00108
name: Hana Invented

q1:
  1. {~p, q}
  2. {~q, r}
  3. {p, ~r}
  4. {p, q, r}
  5. {~p, ~q, ~r}
  6. {q, ~r} from 1, 3
  7. {q, r} from 1, 4
  8. {q} from 6, 7
  9. {~q, ~r} from 3, 5
  10. {~q} from 2, 9
  11. {} from 8, 10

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
