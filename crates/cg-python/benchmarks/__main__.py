"""The command line: `python -m benchmarks --help`, from the package's folder."""

import argparse
import sys
import time
from pathlib import Path

from . import docs, problems, rule, tables, wall_time
from .cache import Cache
from .ours import CONTENDERS, Contender
from .peers import PEERS
from .results import PARTS, Row, write_csv

_ROOT = Path(__file__).resolve().parents[3]
_OUT = _ROOT / "target" / "evaluations"


def _option(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, got {text!r}")
    return name.replace("-", "_"), value


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benchmarks", description="Compare nlcg with SciPy and CG_DESCENT.")
    choose = parser.add_argument_group("what to run").add_argument
    subset = [
        choose("--solvers", nargs="+", choices=CONTENDERS, default=list(CONTENDERS), help="ways to run nlcg"),
        choose("--part", choices=PARTS, default="all", help="tune on the tuning part only"),
        choose("--groups", nargs="+", choices=problems.GROUPS, default=problems.GROUPS),
        choose("--max-n", type=int, default=sys.maxsize, metavar="N", help="skip larger problems"),
        choose("--match", default="", metavar="TEXT", help="only cases whose name contains this"),
        choose("--set", type=_option, action="append", default=[], metavar="NAME=VALUE", help="nlcg option"),
        choose("--cached-only", action="store_true", help="skip cases that the peers have not yet run"),
    ]
    add = parser.add_argument
    add("--wall-time", action="store_true", help="only time NumPy Rosenbrock against SciPy")
    add("--worst", type=int, metavar="K", help="list the cases lost to a peer and the K worst ratios")
    add("--cache", type=Path, default=_OUT / "peers", metavar="DIR", help="where peers' outcomes are kept")
    add("--csv", type=Path, default=_OUT / "runs.csv", metavar="FILE", help="where every run is written")
    add("--docs", action="store_true", help="run everything and rewrite docs/evaluations.md")
    add("--cg", metavar="FILE", help="the cg binary that draws the profiles (default: built by cargo)")
    arguments = parser.parse_args()
    if arguments.docs and any(getattr(arguments, action.dest) != action.default for action in subset):
        parser.error("--docs reports the whole benchmark: drop the options under 'what to run'")
    return arguments


def _run(arguments: argparse.Namespace, contenders: list[Contender]) -> list[Row]:
    caches = {peer.name: Cache(arguments.cache, peer) for peer in PEERS}
    cases = [
        case
        for case in problems.load(arguments.groups)
        if case.n <= arguments.max_n and PARTS[arguments.part](case) and arguments.match in case.name
    ]
    if arguments.cached_only:
        cases = [case for case in cases if all(cache.has(case) for cache in caches.values())]
    if not cases:
        raise SystemExit("no case fits these options")
    minimizers = {contender.name: contender.minimizer(dict(arguments.set)) for contender in contenders}
    rows = []
    for number, case in enumerate(cases, 1):
        if sys.stderr.isatty():
            print(f"\r\033[K{number}/{len(cases)} {case.name}", end="", file=sys.stderr, flush=True)
        outcomes = {name: rule.judge(minimizer, case) for name, minimizer in minimizers.items()}
        rows.append(Row(case, outcomes | {name: cache.outcome(case) for name, cache in caches.items()}))
    erase = "\r\033[K" if sys.stderr.isatty() else ""
    print(f"{erase}{len(rows)} cases in {time.process_time():.0f} s of CPU", file=sys.stderr)
    return rows


def main() -> None:
    arguments = _arguments()
    if arguments.wall_time and not arguments.docs:
        print(wall_time.table())
        return
    contenders = [CONTENDERS[name] for name in arguments.solvers]
    rows = _run(arguments, contenders)
    write_csv(rows, list(rows[0].outcomes), arguments.csv)
    sections = {
        "targets": tables.targets(rows, contenders),
        "solved": tables.solved_by_group(rows, contenders),
        "ratios": tables.ratios_by_group(rows, contenders),
    }
    if arguments.docs:
        sections |= {"wall-time": wall_time.table(), "setting": docs.setting()}
    print(*sections.values(), sep="\n\n")
    if arguments.worst is not None:
        for contender in contenders:
            print(f"\n{tables.worst(rows, contender, arguments.worst)}")
    if arguments.docs:
        docs.rewrite(_ROOT / "docs" / "evaluations.md", sections)
        cg = [arguments.cg] if arguments.cg else ["cargo", "run", "--release", "-qp", "cg-cli", "--"]
        docs.draw_profiles(rows, cg, _OUT, _ROOT / "docs" / "figures")


if __name__ == "__main__":
    main()
