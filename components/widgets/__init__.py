"""Controls and styles, with no physics."""
