//! `cg profile`.

mod args;
mod files;
mod report;

use std::path::PathBuf;

use cg_profile::{Analysis, Bootstrap, Input, Kind};

pub(crate) use args::Args;

use crate::exit::{Failure, Outcome, Result};
use crate::output::{self, Output};

pub(crate) fn run(args: &Args, output: &Output) -> Result {
    if args.kind != Kind::Data && args.writing.max_tau.is_some_and(|tau| tau <= 1.0) {
        return Err(Failure::new("--max-tau must be above 1, where the axis begins"));
    }
    let in_folder = |path: &PathBuf| if path.is_dir() { path.join("runs.csv") } else { path.clone() };
    let paths: Vec<PathBuf> = args.files.iter().map(in_folder).collect();
    let read = Vec::from_iter(paths.iter().chain(&args.judging.subset).map(PathBuf::as_path));
    let targets = files::targets(&args.writing, &read)?;
    let input = |path: &PathBuf| match path.to_str() {
        Some("-") => Input::stream("stdin", std::io::stdin().lock()),
        _ => Ok(Input::file(path)),
    };
    let inputs = paths.iter().map(input).collect::<std::result::Result<Vec<_>, _>>()?;
    let table = args.reader().read(inputs).map_err(with_flag)?;
    if args.metric.is_none() && !table.other_metrics().is_empty() {
        let (metric, others) = (table.metric(), table.other_metrics().join(", "));
        output::remark(report::printable(&format!(
            "note: the cost is {metric}; --metric chooses another ({others})"
        )));
    }
    let costs = args.judging.rules(&table).and_then(|rules| rules.apply(&table)).map_err(with_flag)?;
    costs.warnings().iter().for_each(output::warn);
    let bootstrap = Bootstrap::new().seed(args.seed);
    let analysis =
        Analysis::new(&costs, args.kind, args.baseline.as_deref(), &bootstrap).map_err(with_flag)?;
    targets.iter().try_for_each(|target| target.write(&analysis, &args.writing))?;
    let report = report::Report::new(args, table.metric(), &costs, &analysis);
    output.print(&report, || report.text(&analysis))?;
    Ok(Outcome::Done)
}

fn with_flag(error: cg_profile::Error) -> Failure {
    match error.setting().and_then(args::flag) {
        Some(flag) => Failure::new(format!("{error}\nTry {flag}.")),
        None => error.into(),
    }
}
