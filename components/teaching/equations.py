"""The equations behind each view, typeset."""

import panel as pn

from ..views.view import text_pane
from ..widgets.style import GLOSSARY, marked_up

_EQUATIONS = {
    "problem": (
        "A colouring is a solution if no constraint a has one colour only.",
        r"Z=\sum_{\sigma}\prod_a I_a,\qquad I_a=1-\prod_{i\in a}\sigma_i-\prod_{i\in a}(1-\sigma_i)",
    ),
    "landscape": (
        "Σ(s) is the Legendre transform of the sum over clusters c.",
        r"e^{N\mathcal F(m)}=\sum_c e^{mNs_c},\qquad s=\frac{\partial\mathcal F}{\partial m},\qquad "
        r"\Sigma=\mathcal F-ms",
    ),
    "cavity": (
        "The law P of the cavity field r over the clusters solves the 1RSB equation.",
        r"P(r)\propto\Big\langle z^m\,\delta\Big(r-\frac{\prod_b\lambda_0^b}{z}\Big)\Big\rangle,\quad "
        r"z=\prod_{b=1}^{L-1}\lambda_0^b+\prod_{b=1}^{L-1}\lambda_1^b,\quad "
        r"\lambda_0=1-\prod_{j=1}^{K-1}r_j,\quad \lambda_1=1-\prod_{j=1}^{K-1}(1-r_j)",
    ),
    "bethe": (
        "The free entropy adds a variable with its L constraints, and takes the surplus constraints away.",
        r"\mathcal F=\ln\langle z_i^m\rangle-\frac{L(K-1)}{K}\ln\Big\langle\Big(1-\prod_{j=1}^K r_j"
        r"-\prod_{j=1}^K(1-r_j)\Big)^m\Big\rangle",
    ),
    "thresholds": (
        "L_d and L_r are where a non-trivial, and then a frozen, solution appears at m = 1. The "
        "others are zeros.",
        r"L_f:\ \Sigma(m_f)=0,\qquad L_c:\ \Sigma(m{=}1)=0,\qquad L_s:\ \Sigma(m{=}0)=0",
    ),
    "rigidity": (
        "The unfrozen fraction at m = 1 has a root below 1 from L_r onwards.",
        r"\pi=\left[1-\frac{\big(\frac{1-\pi}{2}\big)^{K-1}}{1-2^{1-K}}\right]^{L-1}",
    ),
    "beliefs": (
        "Belief propagation, with external fields h. Reinforcement moves h towards each variable's belief.",
        r"\mu_{i\to a}(\sigma)\propto e^{h_i\sigma}\prod_{b\ne a}\mu_{b\to i}(\sigma),\qquad "
        r"\mu_{b\to i}(\sigma)=1-\prod_{j\ne i}\mu_{j\to b}(\sigma)",
    ),
    "warnings": (
        "Warning propagation: a constraint warns a variable when all its others insist on one colour.",
        r"W_{i\to a}=\operatorname{sign}\sum_{b\ne a}W_{b\to i},\qquad W_{a\to i}=\mp1\text{ if all "
        r"}W_{j\to a}=\pm1,"
        r"\text{ else }0",
    ),
    "distance": (
        "s(d) counts the solutions at distance d from a given one. Its maximum s* estimates the "
        "cluster's entropy.",
        r"e^{Nf(x)}=\sum_\sigma\prod_a I_a\;e^{x\sum_i(\sigma_i-\sigma_i^*)^2},\qquad d=f'(x),\qquad "
        r"s(d)=f(x)-xd",
    ),
}
_BY_VIEW = {
    "explore": ("landscape", "thresholds", "distance"),
    "theory": ("landscape", "cavity", "bethe"),
    "phases": ("landscape", "thresholds", "rigidity"),
    "tables": ("thresholds", "rigidity"),
    "algorithms": ("beliefs", "distance"),
    "touch": ("problem", "warnings", "beliefs"),
    "exact": ("problem", "distance"),
    "data": ("problem", "landscape", "distance"),
}


def equation_panel(view: str) -> pn.Column:
    parts = []
    for sentence, formula in map(_EQUATIONS.__getitem__, _BY_VIEW[view]):
        parts.append(text_pane(object=marked_up(sentence), margin=(8, 8, 0, 8)))
        parts.append(
            pn.pane.LaTeX(f"$${formula}$$", renderer="mathjax", margin=(0, 8), styles={"overflow-x": "auto"})
        )
    symbols = "".join(f"<div>{marked_up(symbol)}: {meaning}</div>" for symbol, meaning in GLOSSARY.items())
    glossary = text_pane(
        object=f'<h3>Symbols</h3><div style="columns: 300px; font-size: 0.88em">{symbols}</div>'
    )
    return pn.Column(*parts, glossary, sizing_mode="stretch_width", css_classes=["equations"])
