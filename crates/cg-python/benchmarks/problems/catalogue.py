"""The project's catalogue at three sizes, from the standard start and from ten times it."""

from collections.abc import Iterator

from nlcg.problems import Problem, names

from ..case import Case, scaled

SIZES = (12, 1_200, 12_000)


def _cases_of(problem: Problem, n: int) -> Iterator[Case]:
    starts = {"standard": problem.start(n), "x10": scaled(problem.start(n), 10.0)}
    if problem.is_unbounded:
        # There is something to find only if it has a local minimum, and only from a start near that.
        starts = {} if problem.minimum(n) is None else {"standard": starts["standard"]}
    prefix = "" if problem.id == problem.function_id else f"{problem.id}-"
    for label, start in starts.items():
        yield Case("catalogue", problem.function_id, prefix + label, start, problem, problem.value)


def cases() -> Iterator[Case]:
    """Entries that are one function count once for each start."""
    distinct: dict[tuple[str, bytes], Case] = {}
    for problem in sorted(map(Problem, names()), key=lambda problem: problem.id != problem.function_id):
        for n in sorted({problem.nearest_size(n) for n in SIZES}):
            for case in _cases_of(problem, n):
                distinct.setdefault((case.function, case.start.tobytes()), case)
    yield from distinct.values()
