"""Settings of the two tabs on small instances."""

from dataclasses import replace

from bicolor.clusters import growth
from bicolor.inputs import Parameter
from bicolor.small import scene

_DECLARED = {
    "small_K": scene.EDGE_SIZE,
    "small_L": scene.DEGREE,
    "small_N": scene.VERTICES,
    "small_step": scene.STEP,
    "colours": scene.COLOURS,
    "pins": scene.PINS,
    "exact_K": growth.EDGE_SIZE,
    "exact_N": growth.VERTICES,
    "exact_M": growth.CONSTRAINTS,
    "cluster": growth.RANK,
}
# A message names the key, since the page has another K, L and N.
SMALL_NUMBERS: dict[str, Parameter] = {key: replace(number, name=key) for key, number in _DECLARED.items()}
SMALL_CHOICES: dict[str, tuple[str, ...]] = {"dynamics": scene.DYNAMICS}
