"""A lab as a whole page: its HTML, its login, and its seat on the server."""
