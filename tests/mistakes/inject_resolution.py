"""Random refutations, built apart from the product, and the catalogued mistakes put into them.

A clause is a frozenset of signed numbers, and a proof a list of (clause, parents' indices).
"""

from itertools import combinations, product

from tests.support import question

ATOMS = "pqrst"


def literal(n):
    return "~" * (n < 0) + ATOMS[abs(n) - 1]


def as_set(clause):
    return "{" + ", ".join(map(literal, sorted(clause, key=abs))) + "}"


def as_disjunction(clause):
    return " | ".join(map(literal, sorted(clause, key=abs))) or "false"


def as_cnf(clauses):
    return " & ".join(f"({as_disjunction(clause)})" for clause in clauses)


def resolvents(left, right):
    return [(left - {n}) | (right - {-n}) for n in sorted(left) if -n in right]


def is_legal(clause, earlier):
    return clause in earlier or any(clause in resolvents(a, b) for a in earlier for b in earlier)


def is_satisfiable(clauses):
    rows = product(*((n, -n) for n in range(1, len(ATOMS) + 1)))
    return any(all(clause.intersection(row) for clause in clauses) for row in rows)


def random_clause(rng, sizes=(1, 2, 2, 2, 3, 3)):
    atoms = rng.sample(range(1, 5), rng.choice(sizes))
    return frozenset(n * rng.choice((1, -1)) for n in atoms)


def unsatisfiable_clauses(rng, least=4):
    """A set from which no clause can be spared."""
    clauses = []
    while is_satisfiable(clauses):
        clauses.append(random_clause(rng))
    for clause in list(clauses):
        rest = list(clauses)
        rest.remove(clause)
        clauses = clauses if is_satisfiable(rest) else rest
    return clauses if len(clauses) >= least else unsatisfiable_clauses(rng, least)


def random_proof(rng, clauses):
    """The inputs, then legal steps with a taste for short clauses, up to the empty one."""
    proof = [(clause, ()) for clause in clauses]
    while proof[-1][0]:
        known = {clause for clause, _ in proof}
        steps = [
            (clause, (i, j))
            for (i, (a, _)), (j, (b, _)) in combinations(enumerate(proof), 2)
            for clause in resolvents(a, b)
            if clause not in known
        ]
        proof.append(min(steps, key=lambda step: len(step[0]) + 2 * rng.random()))
    return proof


def written(proof, cite=True):
    return "\n".join(
        f"{n}. {as_set(clause)}" + (f" from {ps[0] + 1}, {ps[1] + 1}" if ps and cite else "")
        for n, (clause, ps) in enumerate(proof, 1)
    )


def _refutation(rng, least=4):
    clauses = unsatisfiable_clauses(rng, least)
    asked = question("resolution", goal="refute", formula=as_cnf(clauses))
    return asked, random_proof(rng, clauses), len(clauses)


def _with_wrong_clause(rng, wrong_clauses):
    asked, proof, inputs = _refutation(rng, least=rng.choice((4, 5)))
    at = rng.randrange(inputs, len(proof))
    earlier = [clause for clause, _ in proof[:at]]
    steps = [
        (clause, (i, j))
        for (i, a), (j, b) in combinations(enumerate(earlier), 2)
        for clause in wrong_clauses(a, b)
    ]
    steps = [
        step for step in rng.sample(steps, min(5, len(steps))) if not is_legal(step[0], earlier)
    ]
    if not steps:
        return None
    proof = [*proof[:at], steps[0]]
    if steps[0][0]:
        proof += random_proof(rng, [clause for clause, _ in proof])[at + 1 :]
    return asked, written(proof, cite=rng.random() < 0.7)


def two_pairs(rng):
    def wrong_clauses(a, b):
        gone = {n for n in a if -n in b}
        return [(a - gone) | (b - {-n for n in gone})] if len(set(map(abs, gone))) == 2 else []

    return _with_wrong_clause(rng, wrong_clauses)


def literal_lost(rng):
    def wrong_clauses(a, b):
        found = resolvents(a, b)
        return [found[0] - {n} for n in sorted(found[0])] if len(found) == 1 else []

    return _with_wrong_clause(rng, wrong_clauses)


def wrong_parents(rng):
    asked, proof, inputs = _refutation(rng)
    at = rng.randrange(inputs, len(proof))
    clause, (kept, _) = proof[at]
    other = rng.randrange(at)
    if clause in resolvents(proof[kept][0], proof[other][0]):
        return None
    proof[at] = (clause, (kept, other))
    return asked, written(proof)


def goal_not_negated(rng):
    *premises, denied = unsatisfiable_clauses(rng)
    goal = [frozenset([-n]) for n in sorted(denied)]
    if all(is_legal(clause, premises) for clause in goal):
        return None
    asked = question(
        "resolution",
        goal="entails",
        premises=[as_disjunction(clause) for clause in premises],
        formula=as_cnf(goal),
    )
    proof = [(clause, ()) for clause in (*premises, *goal)]
    for _ in range(3):
        (i, (a, _)), (j, (b, _)) = rng.sample(list(enumerate(proof)), 2)
        proof += [(clause, (i, j)) for clause in resolvents(a, b)[:1]]
    return asked, written(proof, cite=rng.random() < 0.7)


INJECTORS = {
    "resolution-two-pairs": two_pairs,
    "resolution-literal-lost": literal_lost,
    "resolution-wrong-parents": wrong_parents,
    "resolution-goal-not-negated": goal_not_negated,
}
