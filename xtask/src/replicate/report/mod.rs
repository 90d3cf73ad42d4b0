//! What the report says, in order.

mod albayati;
pub(super) mod field;
mod noise;
mod paper;
mod sensitivity;
mod verdicts;
mod zhou;

pub(super) use self::verdicts::{claims_json, summary};
use super::Replication;
use super::document::{Document, Reach};
use super::field::FIELD;
use super::runs::checksum;

pub(super) const TITLE: &str = "Five conjugate gradient papers, replicated";

pub(super) struct Report {
    pub document: Document,
    /// The name and the text of each part's snapshot.
    pub snapshots: Vec<(String, String)>,
}

impl Report {
    pub(super) fn new(replication: &Replication) -> anyhow::Result<Self> {
        let mut report = Self { document: Document::default(), snapshots: Vec::new() };
        report.document.heading(Reach::Manual, 1, "", TITLE);
        verdicts::opening(&mut report.document, replication);
        for study in &replication.studies {
            let id = study.paper.id;
            report.add(
                id,
                paper::section(study)?,
                checksum([&study.results].into_iter().chain(&study.split)),
            );
            let reruns = checksum(study.reruns.iter().map(|rerun| &rerun.results));
            if study.reruns.is_empty() {
                report.document.append(sensitivity::section(study));
            } else {
                report.add(&format!("{id}-sensitivity"), sensitivity::section(study), reruns);
            }
        }
        if let Some(field) = &replication.field {
            report.add(FIELD, field::section(field)?, checksum([field]));
        }
        Ok(report)
    }

    fn add(&mut self, name: &str, part: Document, checksum: String) {
        self.snapshots
            .push((name.to_owned(), format!("{}\nchecksum of every run: {checksum}\n", part.snapshot())));
        self.document.append(part);
    }
}
