"""Linear and cubic runs with one catalogued mistake each."""

from tests.marking_runs import RandomRun, clashes, random_question


def false_and_forces_children(rng):
    asked = random_question(rng, "linear")
    run = RandomRun(rng, asked)
    marked = {node for node, _ in run.marks}
    gates = [
        children
        for node, children in asked.dag.children.items()
        if len(children) == 2 and (node, False) in run.marks and not marked & set(children)
    ]
    if run.verdict != "stuck" or not gates:
        return None
    wrong = [(child, False) for child in dict.fromkeys(rng.choice(gates))]
    run.lines += map(run.written, wrong)
    run.go_on(run.marks | set(wrong))
    return asked, run.text()


def temporary_mark_kept(rng):
    asked = random_question(rng, "cubic")
    run = RandomRun(rng, asked)
    if not run.closed:
        return None
    end, permanent, marks = run.closed[0]
    if clashes(marks) or run.settled(marks):
        return None
    mark = rng.choice(sorted(marks - permanent))
    run.lines[end:] = [rng.choice(["keep ", ""]) + run.written(mark)]
    run.go_on(permanent | {mark})
    return asked, run.text()


INJECTORS = {
    "false-and-forces-children": false_and_forces_children,
    "temporary-mark-kept": temporary_mark_kept,
}
