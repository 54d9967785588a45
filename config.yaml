# The example course. `make demo` grades it. Its students are made up.
course: Logic for Computer Science (example course)
roster: roster.csv
model_answers: true
late:
  timezone: Europe/Berlin
  grace: 15 minutes
  penalty: 10
  per: day
