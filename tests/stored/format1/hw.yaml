format: 1
id: hw
title: Stored homework
due: 2026-03-03 12:00
late:
  extensions: {"002": 1 day}
questions:
  - {id: q1, kind: cnf, points: 2, formula: p -> q & r, vary: true}
  - {id: q2, kind: horn, points: 4, formula: (true -> a) & (a -> b) & (b & c -> false)}
  - {id: q3, kind: manual, points: 3, prompt: Explain., rubric: Be fair.}
