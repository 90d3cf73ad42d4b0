//! The findings of an audit, for people.

use cg_experiment::audit::{
    Counterexample, Findings, Novelty, Performance, Rival, Score, Soundness, Standing, State,
};
use console::style;

use crate::numbers::exact;
use crate::output::table;

pub(super) fn report(findings: &Findings) -> String {
    let section = |heading: &str, body: String| {
        let lines: Vec<String> = body.lines().map(|line| format!("  {line}").trim_end().to_owned()).collect();
        format!("{}\n{}", style(heading).bold(), lines.join("\n"))
    };
    [
        section("Is it new?", novelty(&findings.novelty)),
        section("Is it sound? (These are tests, not proofs.)", soundness(&findings.soundness)),
        section("Is it better?", performance(&findings.performance)),
        style(&findings.verdict).bold().to_string(),
    ]
    .join("\n\n")
}

/// A finding and its details, one to a line.
fn finding(name: &str, lines: impl IntoIterator<Item = String>) -> String {
    let names = std::iter::once(name).chain(std::iter::repeat(""));
    names.zip(lines).map(|(name, line)| format!("{name:<25}{line}\n")).collect()
}

fn numbers(values: &[f64]) -> String {
    values.iter().map(|&value| exact(value + 0.0)).collect::<Vec<_>>().join(", ")
}

/// Four significant digits.
fn short(value: f64) -> String {
    exact(format!("{value:.3e}").parse().unwrap_or(value))
}

fn state(state: &State) -> Vec<String> {
    let used = if state.g[2] == 0.0 { 2 } else { 3 };
    let [g, gp, d] = [state.g, state.gp, state.d].map(|vector| numbers(&vector[..used]));
    let [alpha, f, fp] = [state.alpha, state.f, state.fp].map(exact);
    let parts = [
        format!("g = ({g})"),
        format!("gp = ({gp})"),
        format!("d = ({d})"),
        format!("alpha = {alpha}, f = {f}, fp = {fp}"),
    ];
    let line = parts.join(", ");
    if line.len() <= 80 { vec![line] } else { parts.into() }
}

fn novelty(novelty: &Novelty) -> String {
    let ids = |name, ids: &[String]| {
        finding(name, [if ids.is_empty() { "none".to_owned() } else { ids.join(", ") }])
    };
    let mut text =
        ids("identical to", &[&novelty.identical_to[..], &novelty.identical_with_parameters].concat());
    text += &ids("equal under exact search", &novelty.equal_under_exact_search);
    text += &ids("equal along its own runs", &novelty.equal_along_own_runs);
    for miss in &novelty.near_misses {
        let gap = format!(
            "{}, but β = {} rather than {} at",
            miss.method,
            exact(miss.beta),
            exact(miss.method_beta)
        );
        text += &finding("close to", [gap].into_iter().chain(state(&miss.state)));
    }
    text + &finding("states tested", [novelty.states_tested.to_string()])
}

fn soundness(soundness: &Soundness) -> String {
    let Soundness { descent, steps, undefined_steps, .. } = soundness;
    let answer = |holds: bool| if holds { "yes" } else { "no" }.to_owned();

    let defined = match (soundness.undefined_at, undefined_steps) {
        (None, 0) => vec![answer(true)],
        (at, _) => {
            let count = format!("no: NaN or infinite at {undefined_steps} of {steps} steps of its own runs");
            [count]
                .into_iter()
                .chain(at.iter().flat_map(|at| ["for example at".to_owned()].into_iter().chain(state(at))))
                .collect()
        }
    };
    let sign = match soundness.negative_at {
        Some((at, beta)) => [format!("no: β = {} at", short(beta))].into_iter().chain(state(&at)).collect(),
        None => vec![answer(soundness.non_negative)],
    };
    let termination = format!(
        "{}: ‖g‖/‖g₀‖ ≤ {:.1e} after n exact steps",
        answer(soundness.quadratic_termination),
        soundness.quadratic_residual
    );
    let mut slope = vec![match descent.worst_slope.zip(descent.worst_at.as_ref()) {
        Some((worst, place)) => format!(
            "{}: the worst gᵀd/‖g‖² in its runs is {} ({place})",
            answer(!descent.can_point_uphill),
            short(worst)
        ),
        None => "no step could be tested".to_owned(),
    }];
    slope.extend(descent.counterexample.iter().flat_map(counterexample));
    slope.push(format!("(strong Wolfe steps with σ = {})", descent.sigma));
    [
        finding("always defined", defined),
        finding("non-negative", sign),
        finding("same when f is rescaled", [answer(soundness.scale_invariant)]),
        finding("n steps on a quadratic", [termination]),
        finding("always downhill", slope),
    ]
    .concat()
}

fn counterexample(case: &Counterexample) -> [String; 2] {
    let [a, b] = case.curvatures.map(exact);
    [
        format!("counterexample: f = ({a} x1² + {b} x2²)/2 from ({})", numbers(&case.start)),
        format!("after α = {} the direction has gᵀd/‖g‖² = +{}", numbers(&case.steps), short(case.slope)),
    ]
}

fn performance(performance: &Performance) -> String {
    let Performance { instances, replicas, search, .. } = performance;
    let score = |score: &Score| {
        let within = |tau: f64| {
            let share =
                score.curve.iter().take_while(|step| step[0] <= tau).last().map_or(0.0, |step| step[1]);
            format!("{:.0}%", 100.0 * share)
        };
        let [fewest, most] = score.solved_range;
        [
            score.name.clone(),
            score.solved.to_string(),
            format!("{fewest}–{most}"),
            within(1.0),
            within(2.0),
            within(4.0),
        ]
    };
    let range = |[low, high]: [f64; 2]| format!("{low:.3}–{high:.3}");
    let rival = |rival: &Rival| {
        let standing = match rival.standing {
            Standing::Better => "better",
            Standing::Worse => "worse",
            Standing::Mixed => "mixed",
            _ => "no clear difference",
        };
        [
            rival.name.clone(),
            rival.cost_ratio.map_or("-".into(), |ratio| format!("{ratio:.3}")),
            rival.interval.map_or("-".into(), range),
            range(rival.noise_band),
            format!("+{} −{}", rival.only_formula, rival.only_rival),
            standing.to_owned(),
        ]
    };
    format!(
        "{instances} instances, each also from {replicas} starts perturbed in the last bits, which gives the noise.\n\
         Solved: max|g| ≤ max(1e-6, 1e-12 max|g₀|) within 20,000 points. Cost: points evaluated.\n\
         Search, for all but the default: {search}\n\n{}\n\n{}",
        table(
            ["solver", "solved", "noise", "cheapest", "within 2×", "within 4×"],
            performance.solvers.iter().map(score)
        ),
        table(
            ["against", "cost ratio", "95% interval", "noise", "solved", "the formula is"],
            performance.rivals.iter().map(rival)
        ),
    )
}
