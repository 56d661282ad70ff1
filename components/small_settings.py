"""Settings of the two tabs on small instances."""

from bicolor.inputs import Parameter

SMALL_NUMBERS: dict[str, Parameter] = {}
SMALL_CHOICES: dict[str, tuple[str, ...]] = {}
