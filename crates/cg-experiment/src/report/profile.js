// Dolan–Moré profiles of the solvers in `shown`. `cost(instance, solver)` is Infinity for a failure.
function profile(instances, shown, cost) {
  const solvers = shown.map((index) => ({ index, ratios: [], logSum: 0, winsByReplica: [] }));
  const sizes = [];
  let unsolved = 0;
  let shared = 0;
  instances.forEach(([, , , replica], instance) => {
    const costs = shown.map((solver) => cost(instance, solver));
    const best = Math.min(...costs);
    const solvedByAll = costs.every(Number.isFinite);
    if (best === Infinity) unsolved += 1;
    if (solvedByAll) shared += 1;
    sizes[replica] = (sizes[replica] ?? 0) + 1;
    solvers.forEach((solver, column) => {
      const ratio = costs[column] / best;
      if (Number.isFinite(ratio)) solver.ratios.push(ratio);
      if (solvedByAll) solver.logSum += Math.log(ratio);
      solver.winsByReplica[replica] = (solver.winsByReplica[replica] ?? 0) + (ratio === 1 ? 1 : 0);
    });
  });
  const summary = ({ index, ratios, logSum, winsByReplica }) => {
    const shares = winsByReplica.flatMap((wins, replica) => [wins / sizes[replica]]);
    return {
      index,
      solved: ratios.length,
      wins: winsByReplica.reduce((sum, wins) => sum + wins, 0),
      noise: [Math.min(...shares), Math.max(...shares)],
      meanRatio: Math.exp(logSum / shared),
      curve: steps(Float64Array.from(ratios).sort(), instances.length),
    };
  };
  return { solvers: solvers.map(summary), unsolved, shared };
}

// [τ, ρ] at τ = 1 and wherever the curve rises.
function steps(sortedRatios, total) {
  const curve = [[1, 0]];
  sortedRatios.forEach((ratio, rank) => {
    if (ratio === curve.at(-1)[0]) curve.pop();
    curve.push([ratio, (rank + 1) / total]);
  });
  return curve;
}

