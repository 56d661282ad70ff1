"""What a page has asked for, and what has been computed for it."""
