"""The three ways of running nlcg that are measured, each with the peers that it is held against."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import nlcg

from .case import Vector
from .peers import CG_DESCENT, CG_DESCENT_PLAIN, LBFGSB, Peer
from .rule import MAX_CALLS, Counter, Minimizer


@dataclass(frozen=True)
class Contender:
    """`targets` holds the highest ratio of `cost`, a field of `Outcome`, that is aimed for against a peer."""

    name: str
    cost: str
    targets: Mapping[Peer, float]
    options: Mapping[str, Any] = field(default_factory=dict)
    value_only: bool = False

    def minimizer(self, overrides: Mapping[str, Any]) -> Minimizer:
        def minimize(calls: Counter, start: Vector, gtol: float) -> tuple[Vector, str]:
            limits = {"gtol": gtol, "rtol": 0, "max_iterations": MAX_CALLS, "max_evaluations": MAX_CALLS}
            value = calls.value if self.value_only else None
            result = nlcg.minimize(calls.joint, start, value=value, **{**limits, **self.options, **overrides})
            return result.x, result.reason

        return minimize


DEFAULT = Contender("nlcg", "points", {CG_DESCENT: 0.55, LBFGSB: 0.7})
PLAIN = Contender("nlcg memory 0", "points", {CG_DESCENT_PLAIN: 0.75}, options={"memory": 0})
VALUE_ONLY = Contender("nlcg with value", "weighted", {CG_DESCENT: 0.75}, value_only=True)
CONTENDERS = {"default": DEFAULT, "plain": PLAIN, "value": VALUE_ONLY}
