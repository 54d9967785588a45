"""Random DPLL, CDCL and 2-SAT answers, legal or with one slip. Shares no code with the checkers."""

from functools import partial

from tests.support import question

ATOMS = "abcdeghijk"


def name(literal):
    return "~" * (literal < 0) + ATOMS[abs(literal) - 1]


def braces(clause):
    return "{" + ", ".join(map(name, sorted(clause))) + "}"


def random_clauses(rng, atoms, clauses, widths):
    def clause():
        variables = rng.sample(range(1, atoms + 1), min(atoms, rng.choice(widths)))
        return [rng.choice((-1, 1)) * n for n in variables]

    return [clause() for _ in range(clauses)]


def formula_of(clauses):
    return " & ".join(f"({' | '.join(map(name, clause))})" for clause in clauses)


class RandomRun:
    """A run by random legal choices. With a `slip`, it goes wrong once, at the line `slipped`,
    and carries on from there as a student would."""

    def __init__(self, rng, kind, slip=None, **options):
        atoms = rng.randint(4, 8)
        self.clauses = random_clauses(
            rng, atoms, rng.randint(2 * atoms, 4 * atoms), [1] + [2] * 12 + [3] * 24
        )
        self.given = list(self.clauses)
        self.variables = sorted({abs(n) for clause in self.clauses for n in clause})
        self.order = rng.sample(self.variables, rng.choice((0, 0, 2, len(self.variables))))
        self.phase, self.pure = rng.choice((None, True, False)), rng.choice((None, True, False))
        self.learning = options.get("learning")
        self.question = question(
            kind,
            formula=formula_of(self.clauses),
            order=[name(n) for n in self.order],
            phase=self.phase,
            pure=self.pure,
            **options,
        )
        self.rng, self.kind, self.slip, self.slipped = rng, kind, slip, None
        self.lines, self.trail, self.level, self.reason, self.unflipped = [], [], {}, {}, []
        self.decisions = []
        while not (verdict := self.step()):
            pass
        self.verdict = verdict
        self.text = "\n".join([*self.lines, f"verdict: {verdict}"])

    def slips(self, slip):
        """Whether to make this slip in the next line."""
        if self.slip == slip and not self.slipped and self.rng.random() < 0.7:
            self.slipped = len(self.lines) + 1
            return True
        return False

    def set(self, word, literal, reason=None):
        if word in ("decide", "backtrack"):
            self.decisions.append(literal)
        if word == "decide":
            self.unflipped.append(literal)
        cited = f" by {braces(reason)}" if reason and self.rng.random() < 0.4 else ""
        self.lines.append(f"{word} {name(literal)}{cited}")
        self.trail.append(literal)
        self.level[literal], self.reason[literal] = len(self.decisions), reason

    def undo(self, level):
        del self.decisions[level:]
        self.trail = [n for n in self.trail if self.level[n] <= level]

    def step(self):
        pending = [
            ([n for n in clause if -n not in self.trail], clause)
            for clause in self.clauses
            if not any(n in self.trail for n in clause)
        ]
        false = [clause for left, clause in pending if not left]
        units = [(left[0], clause) for left, clause in pending if len(left) == 1]
        literals = sorted({n for left, _ in pending for n in left})
        pure = [n for n in literals if -n not in literals]
        if false and (not units or self.rng.random() < 0.8):
            return self.conflict(self.rng.choice(false))
        if not pending:
            return "satisfiable"
        unforced = [n for n in literals if n not in [unit for unit, _ in units]]
        if not false and self.trail and self.slips("invented-conflict"):
            return self.conflict(None)
        if unforced and self.slips("not-a-unit"):
            self.set("unit", self.rng.choice(unforced))
        elif units and (false or not self.slips("decided-with-unit-left")):
            self.set("unit", *self.rng.choice(units))
        elif pure and not units and (self.pure or (self.pure is None and self.rng.random() < 0.5)):
            self.set("pure", self.rng.choice(pure))
        else:
            self.decide([abs(n) for n in literals])
        return None

    def decide(self, relevant):
        free = [n for n in self.variables if n not in map(abs, self.trail)]
        choices = relevant if self.rng.random() < 0.7 else free
        variable = next((n for n in self.order if n in choices), None) or self.rng.choice(choices)
        phase = self.rng.random() < 0.5 if self.phase is None else self.phase
        self.set("decide", variable if phase else -variable)

    def conflict(self, clause):
        cited = f" in {braces(clause)}" if clause and self.rng.random() < 0.4 else ""
        self.lines.append(f"conflict{cited}")
        if not (self.unflipped if self.kind == "dpll" else self.decisions):
            return "unsatisfiable"
        if self.kind == "cdcl":
            self.learn(clause)
        else:
            decision = self.unflipped.pop()
            self.undo(self.level[decision] - 1)
            self.set("backtrack", -decision)
        return None

    def current(self, clause):
        return [n for n in clause if self.level[-n] == len(self.decisions)]

    def analyse(self, conflict):
        everything = {-n for n in self.decisions}
        scheme = self.learning
        scheme = self.rng.choice(("first_uip", "decisions")) if scheme == "any" else scheme
        if not conflict or (scheme == "decisions" and self.rng.random() < 0.5):
            return everything
        clause = set(conflict)
        for literal in reversed(self.trail):
            if scheme == "first_uip" and len(self.current(clause)) == 1:
                break
            if -literal in clause and self.reason[literal]:
                clause = (clause | set(self.reason[literal])) - {literal, -literal}
        if self.rng.random() < 0.5:
            clause = {n for n in clause if self.level[-n]}
        return clause if len(self.current(clause)) == 1 else everything

    def is_implied(self, clause):
        rows = ({n if row >> n & 1 else -n for n in self.variables} for row in range(0, 512, 2))
        return all(row & clause for row in rows if all(row.intersection(c) for c in self.given))

    def learn(self, conflict):
        clause = self.analyse(conflict)
        (asserted,) = self.current(clause)
        blamed = -self.rng.choice([n for n in self.trail if self.current([-n])])
        if self.slip == "learnt-not-implied" and not self.is_implied({blamed}):
            if self.slips("learnt-not-implied"):
                clause, asserted = {blamed}, blamed
        elif conflict and len(self.current(conflict)) > 1 and self.slips("learnt-not-asserting"):
            clause, asserted = set(conflict), -self.decisions[-1]
        self.lines.append(f"learn {braces(clause)}")
        self.clauses.append(sorted(clause))
        lower = [self.level[-n] for n in clause if n not in self.current(clause)]
        level = max(lower, default=0)
        others = [n for n in range(len(self.decisions)) if n != level]
        if others and self.slips("wrong-jump-level"):
            level = self.rng.choice(others)
        self.lines.append(f"backjump {level}")
        self.undo(level)
        if all(-n in self.trail for n in clause - {asserted}):
            self.set("unit", asserted, sorted(clause))


def random_run(rng, kind, slip=None):
    learning = {"learning": rng.choice(("first_uip", "decisions", "any"))} if kind == "cdcl" else {}
    return RandomRun(rng, kind, slip, **learning)


def random_two_sat(rng):
    """A question, its edges in any order, and the lines of a right answer that follow them."""
    atoms = rng.randint(2, 6)
    clauses = random_clauses(rng, atoms, rng.randint(2, 3 * atoms), [1] + [2] * 9)
    edges = sorted({edge for c in clauses for edge in ((-c[0], c[-1]), (-c[-1], c[0]))})
    rng.shuffle(edges)
    variables = sorted({abs(n) for clause in clauses for n in clause})
    rows = [[n if row >> n & 1 else -n for n in variables] for row in range(0, 128, 2)]
    if models := [row for row in rows if all(set(row) & set(c) for c in clauses)]:
        rest = f"model: {braces(rng.choice(models))}\nverdict: satisfiable"
    else:
        pairs = [(_path(edges, n, -n), _path(edges, -n, n)) for n in variables]
        there, back = rng.choice([pair for pair in pairs if all(pair)])
        walks = rng.choice(([there + back[1:]], [there, back]))
        rest = f"cycle: {write_walks(walks)}\nverdict: unsatisfiable"
    return question("two_sat", formula=formula_of(clauses)), edges, rest


def _path(edges, start, goal):
    paths = {start: [start]}
    for _ in edges:
        paths |= {b: [*paths[a], b] for a, b in edges if a in paths and b not in paths}
    return paths.get(goal)


def write_walks(walks):
    return ", ".join(" -> ".join(map(name, walk)) for walk in walks)


def _slip_in_run(slip, kinds, rng):
    run = random_run(rng, rng.choice(kinds), slip)
    return (run.question, run.text) if run.slipped else None


def _contrapositive_missing(rng):
    asked, edges, rest = random_two_sat(rng)
    halves = [(a, b) for a, b in edges if (a, b) < (-b, -a)]
    if not halves:
        return None
    dropped = rng.sample(halves, rng.choice((1, len(halves))))
    return asked, f"edges: {write_walks(e for e in edges if e not in dropped)}\n{rest}"


INJECTORS = {
    **{
        code: partial(_slip_in_run, code, ("dpll", "cdcl"))
        for code in ("decided-with-unit-left", "invented-conflict")
    },
    **{
        code: partial(_slip_in_run, code, ("cdcl",))
        for code in ("learnt-not-implied", "learnt-not-asserting", "wrong-jump-level")
    },
    "contrapositive-edge-missing": _contrapositive_missing,
}
