"""The lab. It holds no formula, and only `Lab` is public."""
