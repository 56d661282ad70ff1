"""The dashboard. It holds no formula, and is no part of the public interface."""
