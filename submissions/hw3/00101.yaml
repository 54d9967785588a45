student: 00101
name: Ada Example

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
  2 = T by 1
  13 = T by 1
  3 = F by 2
  14 = T by 13
  17 = T by 13
  15 = F by 14
  18 = T by 17
  21 = T by 17
  19 = F by 18
  22 = T by 21
  25 = T by 21
  23 = F by 22
  26 = F by 25
  test p = T
    4 = F by p
    24 = T by 4
    11 = F by 23, 24
    27 = F by 26, 24
    20 = T by 11
    28 = T by 27
    9 = F by 19, 20
    29 = F by 28
    16 = T by 9
    16 = F by 29, 20
  contradiction
  test p = F
    4 = T by p
    6 = F by 3, 4
    16 = F by 15, 4
    7 = T by 6
    9 = T by 16
    8 = F by 7
    11 = F by 8, 9
    20 = F by 19, 9
    20 = T by 11
  contradiction
  verdict: unsatisfiable
