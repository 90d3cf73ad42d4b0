"""The results as Markdown tables, which also read well in a terminal."""

from collections.abc import Iterable, Sequence

from .ours import DEFAULT, PLAIN, Contender
from .peers import CG_DESCENT_PLAIN, PEERS
from .results import PARTS, Row, by_group, mean_ratio, part, solved

_COSTS = {"points": "points", "weighted": "nf + 2·ng"}


def markdown(header: Sequence[str], body: Iterable[Sequence[object]]) -> str:
    lines = [[str(cell) for cell in line] for line in (header, *body)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)) + " |"
        for line in lines
    )


def verdict(figure: str, met: bool) -> str:
    return f"{figure}, met" if met else f"{figure}, **missed**"


def targets(rows: list[Row], contenders: Sequence[Contender]) -> str:
    """Each target, on all the cases and on each part."""
    parts = {name: cases for name in PARTS if (cases := part(rows, name))}

    def lead(cases: list[Row], solver: str, peers: Iterable[str], margin: int) -> str:
        ours, best = solved(cases, solver), max(solved(cases, peer) for peer in peers)
        return verdict(f"{ours} to {best}", ours >= best + margin)

    body = []
    for contender in contenders:
        name = contender.name
        if contender is DEFAULT:
            cells = [lead(cases, name, (peer.name for peer in PEERS), 1) for cases in parts.values()]
            body.append([f"solved: {name} to the best peer", "more", *cells])
        if contender is PLAIN:
            cells = [lead(cases, name, [CG_DESCENT_PLAIN.name], 0) for cases in parts.values()]
            body.append([f"solved: {name} to {CG_DESCENT_PLAIN.name}", "no fewer", *cells])
        for peer, target in contender.targets.items():
            ratios = [mean_ratio(cases, name, peer.name, contender.cost) for cases in parts.values()]
            cells = [verdict(f"{ratio:.3f}", ratio <= target) for ratio in ratios]
            body.append([f"{_COSTS[contender.cost]}: {name} ÷ {peer.name}", f"≤ {target}", *cells])
    return markdown(["Measure", "Target", *(f"{name} ({len(cases)})" for name, cases in parts.items())], body)


def _groups(rows: list[Row]) -> dict[str, list[Row]]:
    return {**by_group(rows), "all": rows}


def solved_by_group(rows: list[Row], contenders: Sequence[Contender]) -> str:
    names = [contender.name for contender in contenders] + [peer.name for peer in PEERS]
    body = [[group, len(cases), *(solved(cases, n) for n in names)] for group, cases in _groups(rows).items()]
    return markdown(["Solved", "of", *names], body)


def ratios_by_group(rows: list[Row], contenders: Sequence[Contender]) -> str:
    pairs = [(c.name, peer.name, c.cost) for c in contenders for peer in c.targets]
    body = [
        [group, *(f"{mean_ratio(cases, *pair):.3f}" for pair in pairs)]
        for group, cases in _groups(rows).items()
    ]
    return markdown(["Cost", *(f"{ours} ÷ {peer}" for ours, peer, _ in pairs)], body)


def worst(rows: list[Row], contender: Contender, count: int) -> str:
    """The cases that a peer solves and the contender does not, then the `count` highest ratios."""
    name, rival = contender.name, next(iter(contender.targets)).name
    peers = [peer.name for peer in (contender.targets if contender is PLAIN else PEERS)]
    lost = [r for r in rows if not r.outcomes[name].solved and any(r.outcomes[p].solved for p in peers)]
    ratios = [(ratio, row) for row in rows if (ratio := row.ratio(name, rival, contender.cost))]
    ratios.sort(key=lambda pair: -pair[0])

    def line(row: Row, ratio: str) -> list[object]:
        ours, theirs = row.outcomes[name], row.outcomes[rival]
        outcomes = (row.outcomes[solver] for solver in (name, *peers))
        costs = [f"{getattr(o, contender.cost)}{'' if o.solved else '!'}" for o in outcomes]
        ending = [f"{ours.f:.6g}", f"{theirs.f:.6g}", f"{ours.gradient_norm:.1e}", ours.stop]
        return [row.case.name, ratio, *costs, *ending]

    body = [line(row, "lost") for row in lost] + [line(row, f"{r:.2f}") for r, row in ratios[:count]]
    header = ["Case (! failed)", "Ratio", name, *peers, "f", f"f of {rival}", "Gradient", "Stop"]
    return markdown(header, body)
