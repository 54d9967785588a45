"""Speed measurements. `make bench` runs them all; `docs/figures.md` has the results."""
