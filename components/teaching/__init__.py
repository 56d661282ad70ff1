"""The tour, the paper's figures and the glossary."""
