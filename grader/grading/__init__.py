"""From specs and answer texts to results: config, the batch run, overrides, lateness."""
