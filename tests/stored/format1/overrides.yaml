"001":
  q3: {score: 2.5, comment: Nearly.}
  comment: Good.
