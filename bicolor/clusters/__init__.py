"""The cluster around one solution: its entropy against distance, and its frozen variables."""
