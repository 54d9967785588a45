# Marks given by hand. The proof of 00104 is still to be marked.
"00101":
  q6: {score: 3}
"00102":
  q6: {score: 1, comment: "The idea is right, but there is no induction and no base case."}
