"""Random legal runs of the linear and cubic solvers. Shares no code with solver or checker."""

from grader.logic.formula import Op, atom, conj, disj, neg
from grader.logic.printing import write
from tests.support import question, random_formula


def random_cnf(rng, atoms="pqrs", widths=(2, 2, 3), most=9):
    def clause():
        names = rng.sample(atoms, rng.choice(widths))
        return disj(neg(atom(n)) if rng.random() < 0.5 else atom(n) for n in names)

    return conj(clause() for _ in range(rng.randint(2, most)))


def random_question(rng, kind, **keys):
    if kind == "cubic" and rng.random() < 0.7:
        return question(kind, formula=random_cnf(rng), **keys)
    parts = [random_formula(rng, rng.randint(0, 2)) for _ in range(rng.randint(2, 4))]
    return question(kind, formula=conj(parts), **keys)


def forced(dag, marks):
    """The new (node, value) pairs that one rule gives."""
    found = [(1, True)]
    for node, children in dag.children.items():
        if dag.formulas[node].op is Op.NOT:
            for value in (True, False):
                found += [(children[0], not value)] * ((node, value) in marks)
                found += [(node, not value)] * ((children[0], value) in marks)
        elif children:
            for a, b in (children, children[::-1]):
                found += [(a, True)] * ((node, True) in marks)
                found += [(node, True)] * ({(a, True), (b, True)} <= marks)
                found += [(node, False)] * ((a, False) in marks)
                found += [(b, False)] * ({(node, False), (a, True)} <= marks)
    return sorted(set(found) - marks)


def clashes(marks):
    return any((node, not value) in marks for node, value in marks)


class RandomRun:
    """`states` maps the index of each plain mark's line to the marks that held before it.

    `closed` has, for each test, the index after its last line, the permanent marks and its own.
    """

    def __init__(self, rng, asked):
        self.rng, self.dag = rng, asked.dag
        self.by_number = not asked.ask_translation and rng.random() < 0.7
        self.lines, self.states, self.closed = [], {}, []
        self.may_test = asked.kind == "cubic"
        self.go_on(set())

    def go_on(self, marks):
        """Carry the run on by the rules, from these permanent marks to a verdict."""
        self.marks = self.force(marks)
        self.verdict = self.settled(self.marks)
        while not self.verdict:
            self.verdict = self.test_round() if self.may_test else "stuck"

    def text(self, lines=None):
        return "\n".join([*(lines or self.lines), f"verdict: {self.verdict}"])

    def written(self, mark):
        node = mark[0] if self.by_number else write(self.dag.formulas[mark[0]])
        return f"{node} = {'T' if mark[1] else 'F'}"

    def force(self, marks):
        marks = set(marks)
        while not clashes(marks) and (options := forced(self.dag, marks)):
            mark = self.rng.choice(options)
            self.states[len(self.lines)] = set(marks)
            self.lines.append(self.written(mark))
            marks.add(mark)
        return marks

    def settled(self, marks):
        if clashes(marks):
            return "unsatisfiable"
        return "satisfiable" if len(marks) == len(self.dag) else None

    def test_round(self):
        nodes = sorted(set(self.dag.formulas) - {node for node, _ in self.marks})
        for node in self.rng.sample(nodes, len(nodes)):
            survivors = []
            for value in self.rng.sample([True, False], 2):
                self.lines.append(f"test {self.written((node, value))}")
                marks = self.force(self.marks | {(node, value)})
                self.lines.append("contradiction" if clashes(marks) else "end")
                self.closed.append((len(self.lines), self.marks, marks))
                if self.settled(marks) == "satisfiable":
                    return "satisfiable"
                survivors += [marks] * (not clashes(marks))
            if not survivors:
                return "unsatisfiable"
            if kept := sorted(set.intersection(*survivors) - self.marks):
                self.lines += [f"keep {self.written(mark)}" for mark in kept]
                self.marks = self.force(self.marks | set(kept))
                return self.settled(self.marks)
        return "stuck"
