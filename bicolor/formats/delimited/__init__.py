"""Formats that are rows of cells, with no header of their own: lists, tables, incidences and matrices."""
