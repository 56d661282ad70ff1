"""Slow, obvious twins of the fast kernels. The benchmarks compile some of them as baselines."""

import itertools
import math

import numpy as np


def violated(edges, colouring):
    return sum(len({colouring[v] for v in edge}) == 1 for edge in edges)


def solutions(edges, N):
    return [c for c in itertools.product((0, 1), repeat=N) if not violated(edges, c)]


def violated_clauses(clauses, colouring):
    return sum(len({int(colouring[abs(x) - 1]) ^ (x < 0) for x in clause}) == 1 for clause in clauses)


def clause_solutions(clauses, N):
    return [c for c in itertools.product((0, 1), repeat=N) if not violated_clauses(clauses, c)]


def essential_clauses(clauses):
    kept = []
    for clause in clauses:
        negation = {-x for x in clause}
        if not negation & set(clause) and all(set(other) not in (set(clause), negation) for other in kept):
            kept.append(clause)
    return kept


def whitening_rounds(edges, colouring):
    """The paper's words, one round at a time."""
    rounds = dict.fromkeys(range(len(colouring)), 0)
    for now in itertools.count(1):
        binding = [edge for edge in edges if not any(rounds[v] for v in edge)]
        flipped = {v: [c ^ (i == v) for i, c in enumerate(colouring)] for v in rounds if not rounds[v]}
        free = [v for v, other in flipped.items() if not violated(binding, other)]
        if not free:
            return list(rounds.values())
        rounds.update(dict.fromkeys(free, now))
    raise AssertionError


def bp_sweep(offsets, members, ratios, totals):
    """One scalar float64 sweep. A link holds μ(1)/μ(0), and a variable their product times e^h."""
    ones = np.empty(len(totals))
    for edge in range(len(offsets) - 1):
        first, size = offsets[edge], offsets[edge + 1] - offsets[edge]
        for i in range(size):
            odds = totals[members[first + i]] / ratios[first + i]
            ones[i] = odds / (1 + odds)
        for i in range(size):
            all_one = all_zero = 1.0
            for j in range(size):
                if j != i:
                    all_one *= ones[j]
                    all_zero *= 1 - ones[j]
            new = (1 - all_one + 1e-6) / (1 - all_zero + 1e-6)
            totals[members[first + i]] *= new / ratios[first + i]
            ratios[first + i] = new


def population_sweep(K, L, m, fields, w_max, rng):
    """The paper's rule, until N_p fields have been replaced. A field is r. Returns the new w_max."""
    replaced = 0
    while replaced < len(fields):
        zero = one = 1.0
        for _ in range(L - 1):
            all_zero = all_one = 1.0
            for _ in range(K - 1):
                r = fields[int(rng.random() * len(fields))]
                all_zero *= r
                all_one *= 1 - r
            zero *= 1 - all_zero
            one *= 1 - all_one
        if zero + one > 0:
            w = (zero + one) ** m
            w_max = max(w_max, w)
            if rng.random() < w / w_max:
                r = zero / (zero + one)
                fields[int(rng.random() * len(fields))] = r if rng.random() < 0.5 else 1 - r
                replaced += 1
    return w_max


def free_entropy(K, L, m, law):
    """F of a discrete law {r: chance}, by summing over every input."""

    def draws(count):
        for chosen in itertools.product(law.items(), repeat=count):
            rs = [r for r, _ in chosen]
            yield math.prod(p for _, p in chosen), 1 - math.prod(rs), 1 - math.prod(1 - r for r in rs)

    def power(z):
        return z**m if z > 1e-12 else 0.0

    messages = {}
    for p, zero, one in draws(K - 1):
        messages[zero, one] = messages.get((zero, one), 0) + p
    z_i = sum(
        math.prod(p for _, p in chosen) * power(sum(math.prod(pair[c] for pair, _ in chosen) for c in (0, 1)))
        for chosen in itertools.product(messages.items(), repeat=L)
    )
    z_a = sum(p * power(zero + one - 1) for p, zero, one in draws(K))
    return math.log(z_i) - L / K * (K - 1) * math.log(z_a)
