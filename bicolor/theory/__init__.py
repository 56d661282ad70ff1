"""The paper's closed forms and approximations, and the thresholds that follow from them."""
