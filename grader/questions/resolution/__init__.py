"""The `resolution` kind."""
