"""What each view shows, and where."""
