"""The equations behind each view: a sentence, and then its formulas."""

_GROUPS = {
    "problem": (
        "A colouring σ is a solution if no constraint has one colour only.",
        "Z = ∑_{σ} ∏_{a} I_{a}",
        "I_{a} = 1 − ∏_{i∈a} σ_{i} − ∏_{i∈a} (1 − σ_{i})",
    ),
    "landscape": (
        "Σ(s) is the Legendre transform of a sum over the clusters C, each of size |C|.",
        "e^{N·F(m)} = ∑_{C} |C|^{m}",
        "s = ∂F/∂m",
        "Σ = F − m·s",
    ),
    "cavity": (
        "The law P of the cavity field r over the clusters solves the 1RSB equation, with L − 1 "
        "constraints b of K − 1 fields each.",
        "P(r) ∝ ⟨ z^{m} δ(r − ∏_{b} λ_{0,b} / z) ⟩",
        "z = ∏_{b} λ_{0,b} + ∏_{b} λ_{1,b}",
        "λ_{0} = 1 − ∏_{j} r_{j}",
        "λ_{1} = 1 − ∏_{j} (1 − r_{j})",
    ),
    "bethe": (
        "The free entropy adds a variable with its L constraints, and takes the surplus constraints away.",
        "F = ln ⟨z_{i}^{m}⟩ − (L(K − 1)/K) ln ⟨ (1 − ∏_{j} r_{j} − ∏_{j} (1 − r_{j}))^{m} ⟩",
    ),
    "thresholds": (
        "L_d and L_r are where a non-trivial, and then a frozen, solution appears at m = 1. The others "
        "are zeros.",
        "L_f: Σ(m_f) = 0",
        "L_c: Σ(m = 1) = 0",
        "L_s: Σ(m = 0) = 0",
    ),
    "rigidity": (
        "The unfrozen fraction at m = 1 has a root below 1 from L_r onwards.",
        "π = [1 − ((1 − π)/2)^{K−1} / (1 − 2^{1−K})]^{L−1}",
    ),
    "beliefs": (
        "Belief propagation, with external fields h. Reinforcement moves h towards each variable's belief.",
        "μ_{i→a}(σ) ∝ e^{h·σ} ∏_{b≠a} μ_{b→i}(σ)",
        "μ_{b→i}(σ) = 1 − ∏_{j≠i} μ_{j→b}(σ)",
    ),
    "warnings": (
        "Warning propagation: a constraint warns a variable when all its others insist on one colour.",
        "W_{i→a} = sign ∑_{b≠a} W_{b→i}",
        "W_{a→i} = ∓1 if all W_{j→a} = ±1, else 0",
    ),
    "distance": (
        "s(d) counts the solutions at distance d from a given one, σ*. Its maximum s* estimates the "
        "cluster's entropy.",
        "e^{N·f(x)} = ∑_{solutions σ} e^{x·|σ − σ*|}",
        "d = f′(x)",
        "s(d) = f(x) − x·d",
    ),
}
_BY_VIEW = {
    "explore": ("landscape", "thresholds", "distance"),
    "theory": ("landscape", "cavity", "bethe"),
    "phases": ("landscape", "thresholds", "rigidity"),
    "tables": ("thresholds", "rigidity"),
    "algorithms": ("beliefs", "distance"),
    "frontier": ("beliefs", "thresholds"),
    "small": ("problem", "warnings", "beliefs"),
    "exact": ("problem", "distance"),
    "data": ("problem", "landscape", "distance"),
}
EQUATIONS = {view: [_GROUPS[name] for name in names] for view, names in _BY_VIEW.items()}
