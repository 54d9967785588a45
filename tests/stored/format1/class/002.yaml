student: 002
name: Ben Sample
q1: (p
q3: Because.
