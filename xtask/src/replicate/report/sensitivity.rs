//! What a paper leaves open, and whether its verdicts depend on our choices.

use super::albayati;
use crate::replicate::document::{Cell, Document, Reach, Table, cells};
use crate::replicate::study::Study;

pub(super) fn section(study: &Study) -> Document {
    let mut document = Document::default();
    document.topic(Reach::Detail, "What the paper leaves open");
    let mut choices = Table::new("Our choices.", 2, cells!["Not stated", "Here"]);
    for [open, chosen] in &study.paper.unstated {
        choices.row(cells![open, chosen]);
    }
    document.table(Reach::Page, choices);
    if study.reruns.is_empty() {
        document.text(Reach::Page, "The runs with other choices were left out.");
        return document;
    }

    let caption = "The verdicts that change under other choices. These runs are untimed and from the paper's \
                   starts alone; they borrow the noise band of the main runs.";
    let mut changes = Table::new(caption, 2, cells!["Choice", "Changes"]);
    let mut figures =
        Table::new("The figures under each choice", 4, cells!["Choice", "Claim", "Measured", "Verdict"]);
    for rerun in &study.reruns {
        let mut changed = Vec::new();
        for ((claim, main), finding) in study.paper.claims.iter().zip(&study.findings).zip(&rerun.findings) {
            let Some(finding) = finding else { continue };
            let is_changed = finding.counted != main.counted;
            if is_changed {
                changed.push(format!("{} {}", claim.id, finding.counted.name()));
            }
            let verdict = Cell::verdict(finding.verdict, finding.counted).marked(is_changed);
            figures.row(cells![&rerun.name, &claim.id, &finding.measured, verdict]);
        }
        changes.row(cells![&rerun.name, if changed.is_empty() { "none".into() } else { changed.join(", ") }]);
        let solved: Vec<_> =
            rerun.sample.labels().map(|label| format!("{label} {}", rerun.sample.solved(label))).collect();
        figures.row(cells![&rerun.name, "", format!("Solved: {}.", solved.join("; ")), ""]);
    }
    document.table(Reach::Manual, changes);
    if !study.paper.published.costs.is_empty() {
        document.table(Reach::Manual, albayati::choices(study));
    }
    document.table(Reach::Folded, figures);
    document
}
