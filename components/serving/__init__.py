"""The server: its processes, its login and its quotas."""
