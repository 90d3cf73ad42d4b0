//! The verdicts: at the head of the report, as JSON, and on the terminal.

use serde::Serialize;

use crate::replicate::Replication;
use crate::replicate::document::{Cell, Document, Reach, Table, cells};
use crate::replicate::inequalities::ROUNDING;
use crate::replicate::sample::RATIOS;
use crate::replicate::study::Study;
use crate::replicate::verdict::{TIMING_ALLOWANCE, Verdict};

/// Each claim, as its study and its number there.
fn claims(replication: &Replication) -> impl Iterator<Item = (&Study, usize)> {
    replication.studies.iter().flat_map(|study| (0..study.findings.len()).map(move |index| (study, index)))
}

fn count(replication: &Replication) -> String {
    let with =
        |verdict| claims(replication).filter(move |(study, index)| study.findings[*index].verdict == verdict);
    let [yes, no, open] = Verdict::ALL.map(|verdict| with(verdict).count());
    format!("Of {} claims: {yes} reproduced, {no} not reproduced, {open} inconclusive.", yes + no + open)
}

const QUICK: &str =
    "This is a quick run, on one instance of each function. Its verdicts say nothing of the papers.";

pub(super) fn opening(document: &mut Document, replication: &Replication) {
    if replication.is_quick {
        document.text(Reach::Page, QUICK);
    }
    if replication.studies.is_empty() {
        return;
    }
    let intro = "Each paper's experiment is run again with its methods as published, and each of its claims is \
                 judged from the runs by a stated rule.";
    document.text(Reach::Manual, format!("{intro} {}", count(replication)));
    document.heading(Reach::Manual, 2, "verdicts", "Verdicts");
    let header = cells!["Paper", "Claim", "In our words", "Verdict", "Same under other choices"];
    let caption = "The last column counts the other reasonable choices, for what the paper leaves open, under which \
                   the verdict stays. The figures behind each verdict are in the paper's section.";
    let mut table = Table::new(caption, 4, header);
    for (study, index) in claims(replication) {
        let (claim, finding) = (&study.paper.claims[index], &study.findings[index]);
        let survives = match study.survives(index) {
            [_, 0] => Cell::from("not tried"),
            [same, tried] => Cell::from(format!("{same} of {tried}")).marked(same < tried),
        };
        table.row(cells![
            Cell::from(if index == 0 { &study.paper.name } else { "" }).link(study.paper.id),
            Cell::from(&claim.id).link(study.paper.id),
            &claim.says,
            Cell::verdict(finding.verdict, finding.counted),
            survives,
        ]);
    }
    document.table(Reach::Manual, table);
    method(document, replication.studies[0].plan.replicas());
}

fn method(document: &mut Document, replicas: u32) {
    let ratios: Vec<_> = RATIOS.iter().map(|ratio| ratio.to_string().replace("inf", "∞")).collect();
    document.heading(Reach::Manual, 2, "method", "Method");
    let points = [
        format!(
            "Noise. Every experiment is run from the paper's starts and from {replicas} copies of them, perturbed in \
             the last bits. In “a ± b”, a is a figure's mean over these and b, the noise band, is its whole range. A \
             lead or a deficit inside the band is none, and gives `inconclusive`. So does a statement that is true \
             from some of the starts and false from others; “a (b–c)” gives the paper's starts and the range."
        ),
        format!(
            "Profiles are those of Dolan and Moré (2002). A lead is a difference in height, in percentage points of \
             the instances, at τ = {}. A run is solved if the gradient, recomputed at its final point, meets the \
             paper's test.",
            ratios.join(", ")
        ),
        format!(
            "Time. The methods of one paper do the same vector work for each evaluation, so claims about time are \
             judged by work: n times the evaluations. A verdict on a lead must stay when the proposed method's work is \
             multiplied or divided by {TIMING_ALLOWANCE}, the allowance for timing noise, and the same rule applied to \
             the measured CPU times must not give the opposite verdict. Otherwise it is `inconclusive`."
        ),
        format!(
            "Theorems. g and d are the gradient and the direction, g₋ and d₋ the ones before, y = g − g₋ and \
             s = αd₋. δ and σ are the Wolfe constants, and ψ that of Powell's restart. Each inequality is checked at every iteration that it speaks of, and may be missed by \
             {ROUNDING:e} of the size of its terms. L is taken as ‖y‖/‖s‖ on that step, and c as −g₋ᵀd₋/‖g₋‖². \
             Statements about limits cannot be checked on a finite run."
        ),
        "A claim of several parts is `not-reproduced` if any part is. That verdict is about this implementation: \
         no paper describes its line search in full. The claims' numbers and wording, the rules and their \
         thresholds are model-made readings of the papers, and not the papers' own."
            .to_owned(),
    ];
    document.list(Reach::Manual, points);
    document.topic(Reach::Manual, "Running it");
    let usage = [
        "`cargo xtask replicate` writes `index.html`, `claims.json` and each paper's `runs.csv` to \
         `target/replication`, checks the snapshots in `xtask/snapshots`, and writes `docs/replication.md`. The \
         HTML page has every table and figure, and the CPU times.",
        "`--paper NAME` runs one paper, `--quick` one instance of each function, and `--no-sensitivity` the papers' \
         own choices alone. These leave the manual as it is, but for `--paper field`, which renews its last section.",
        "`--threads N` and `--simd portable` change nothing but the times. After an intended change of results, \
         `--update-snapshots` stores the new ones.",
        "`cargo test -p xtask` checks the snapshots of the quick run, on different threads and instructions.",
        "Each `xtask/papers/NAME/spec.toml` also runs under `cg bench`. Beside it, `claims.toml` holds the claims, \
         their rules and the other choices.",
    ];
    document.list(Reach::Manual, usage.map(String::from));
}

#[derive(Serialize)]
struct Entry<'a> {
    paper: &'a str,
    claim: &'a str,
    statement: &'a str,
    published: String,
    measured: String,
    verdict: &'a str,
    rule: String,
    sensitivity: Vec<Choice<'a>>,
    quick: bool,
    format: u32,
}

#[derive(Serialize)]
struct Choice<'a> {
    choice: &'a str,
    measured: &'a str,
    verdict: &'a str,
}

pub(in crate::replicate) fn claims_json(replication: &Replication) -> serde_json::Result<String> {
    let mut entries = Vec::new();
    for (study, index) in claims(replication) {
        let (claim, finding) = (&study.paper.claims[index], &study.findings[index]);
        let choices = study.reruns.iter().filter_map(|rerun| {
            let finding = rerun.findings[index].as_ref()?;
            Some(Choice { choice: &rerun.name, measured: &finding.measured, verdict: finding.verdict.name() })
        });
        entries.push(Entry {
            paper: study.paper.id,
            claim: &claim.id,
            statement: &claim.says,
            published: study.published(index),
            measured: format!("{} {}", finding.measured, finding.clocked).trim_end().to_owned(),
            verdict: finding.verdict.name(),
            rule: claim.rule.statement(),
            sensitivity: choices.collect(),
            quick: replication.is_quick,
            format: 1,
        });
    }
    Ok(serde_json::to_string_pretty(&entries)? + "\n")
}

/// A line for each claim, and their count.
pub(in crate::replicate) fn summary(replication: &Replication) -> String {
    let line = |(study, index): (&Study, usize)| {
        let claim = &study.paper.claims[index];
        format!(
            "{:<9} {}  {:<14}  {}\n",
            study.paper.id,
            claim.id,
            study.findings[index].verdict.name(),
            claim.says
        )
    };
    let mut text: String = claims(replication).map(line).collect();
    if !text.is_empty() {
        text += &format!("\n{}\n", count(replication));
    }
    if replication.is_quick { format!("{text}{QUICK}\n") } else { text }
}
