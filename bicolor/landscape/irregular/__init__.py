"""The 1RSB equation where degrees vary, so that each link has a law of its own."""
