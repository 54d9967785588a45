"""Results as people and other programs read them. Only this layer makes markup."""
