//! Tables 1–3 of Zhou et al., beside our runs.

use crate::replicate::document::{Document, Reach, Table, cells};
use crate::replicate::rules::distance;
use crate::replicate::study::Study;

fn point(x: &[f64]) -> String {
    x.iter().map(|coordinate| format!("{coordinate:.7}")).collect::<Vec<_>>().join(", ")
}

pub(super) fn tables(document: &mut Document, study: &Study) {
    for rows in study.paper.published.runs.chunk_by(|a, b| a.table == b.table) {
        let header = cells![
            "Problem",
            "Start",
            "Final x",
            "Printed x",
            "Distance",
            "‖g‖",
            "Printed",
            "Iterations",
            "Printed"
        ];
        let mut table = Table::new(format!("Table {}: {}.", rows[0].table, rows[0].method), 4, header);
        for printed in rows {
            for run in
                study.samples[0].runs(&printed.method).iter().filter(|run| run.problem == printed.problem)
            {
                table.row(cells![
                    &run.problem,
                    &run.start,
                    point(&run.x),
                    point(&printed.x_final),
                    format!("{:.1e}", distance(run, printed)),
                    format!("{:.1e}", run.gradient_norm),
                    format!("{:.1e}", printed.grad_norm),
                    run.iterations,
                    printed.iterations,
                ]);
            }
        }
        document.table(Reach::Detail, table);
    }
}
