student: 00104
name: Dev Placeholder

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
  2 = F by 1
  3 = T by 2
  4 = T by 3
  11 = T by 3
  5 = F by 4
  12 = F by 11
  13 = T by 12
  p = T by 13
  14 = T by 13
  15 = F by 14
  16 = T by 15
  q = T by 16
  9 = T by 16
  6 = T by p, q
  5 = T by 6, 9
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
  test p = T
    4 = F
    24 = T
    11 = F
    27 = F
    20 = T
    28 = T
    9 = F
    29 = F
    16 = T
    16 = F
  contradiction
  test p = F
    4 = T
    6 = F
    16 = F
    7 = T
    9 = T
    8 = F
    11 = F
    20 = F
    20 = T
  contradiction
  verdict: unsatisfiable
