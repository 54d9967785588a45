# The example course. `make demo` grades it. Its students are made up.
course: Logic for Computer Science (example course)
roster: roster.csv
model_answers: true
