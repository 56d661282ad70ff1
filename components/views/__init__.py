"""One picture or table a file. A view reads the lab, and never starts a computation."""
