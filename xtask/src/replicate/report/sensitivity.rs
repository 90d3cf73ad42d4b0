//! What a paper leaves open, and whether its verdicts depend on our choices.

use crate::replicate::document::{Cell, Document, Reach, Table, cells};
use crate::replicate::study::Study;

pub(super) fn section(study: &Study) -> Document {
    let mut document = Document::default();
    document.topic(Reach::Detail, "What the paper leaves open");
    let mut choices =
        Table::new("Our choices. Each safeguard is set in the spec.", 2, cells!["Not stated", "Here"]);
    for [open, chosen] in &study.paper.unstated {
        choices.row(cells![open, chosen]);
    }
    document.table(Reach::Page, choices);
    if study.reruns.is_empty() {
        document.text(Reach::Page, "The runs with other choices were left out.");
        return document;
    }

    let claims = study.paper.claims.iter().map(|claim| Cell::from(&claim.id));
    let header = [cells!["Choice"], claims.collect()].concat();
    let caption = "The verdicts under other choices. These runs are untimed and from the paper's starts alone; \
                   they borrow the noise band of the main runs.";
    let mut verdicts = Table::new(caption, header.len(), header);
    let main = study.findings.iter().map(|finding| Cell::verdict(finding.verdict, finding.counted));
    verdicts.row([cells!["our choices"], main.collect()].concat());
    let mut figures =
        Table::new("The figures behind those verdicts", 3, cells!["Choice", "Claim", "Measured"]);
    for rerun in &study.reruns {
        let mut row = cells![&rerun.name];
        for ((claim, main), finding) in study.paper.claims.iter().zip(&study.findings).zip(&rerun.findings) {
            let Some(finding) = finding else {
                row.push("not tried".into());
                continue;
            };
            row.push(Cell::verdict(finding.verdict, finding.counted).marked(finding.counted != main.counted));
            figures.row(cells![&rerun.name, &claim.id, &finding.measured]);
        }
        verdicts.row(row);
        let solved: Vec<_> =
            rerun.sample.labels().map(|label| format!("{label} {}", rerun.sample.solved(label))).collect();
        figures.row(cells![&rerun.name, "solved", solved.join("; ")]);
    }
    document.table(Reach::Detail, verdicts);
    document.table(Reach::Folded, figures);
    document
}
