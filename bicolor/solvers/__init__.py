"""Algorithms that search for a colouring. To add one, write its file and list it in ``registry``."""
