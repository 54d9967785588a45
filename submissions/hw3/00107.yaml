student: 00107
name: Gus Imaginary

q1:
  {p, q, r}
  {~p, q}
  {q, r}
  {~q, r}
  {r}
  {p}
  {q}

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
  verdict: stuck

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
