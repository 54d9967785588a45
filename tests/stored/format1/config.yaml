format: 1
course: Stored course
partial_credit: true
unreadable: zero
feedback: verdict
model_answers: true
notation: {caret: and, precedence: usual}
late: {timezone: UTC, grace: 5 minutes, penalty: 10, per: day, max_penalty: 50, flat_penalty: 5}
