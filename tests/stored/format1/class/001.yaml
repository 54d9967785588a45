student: 001

q1: (~w | r) & (~w | a)
q2:
  marked: a
  verdict: sat
q3: Because.
