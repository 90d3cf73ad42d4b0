//! `cg audit`.

mod text;

use std::path::PathBuf;

use cg_experiment::Metric;
use cg_experiment::audit::Audit;
use cg_plot::Format;
use cg_profile::Rules;

use crate::exit::{Failure, Outcome, Result};
use crate::file::{OutputFile, require_distinct};
use crate::input::{BetaArgs, JobsArgs};
use crate::output::Output;
use crate::progress;

const EXAMPLES: &str = "\
Examples:
  cg audit --beta 'dot(g,y)/dot(gp,gp)' --quick
  cg audit --beta 'tau = norm(gp)/norm(g); dot(g, tau*g - gp)/(tau*norm(gp)^2)'
  cg audit --beta 'max(0, dot(g, y - mu*s)/dot(d,y))' --param mu=0.5 --plot profile.svg

g is the new gradient, gp the previous one, d the previous direction, y = g - gp and s = alpha*d.
dot and norm take linear combinations of them; min, max, abs and if(a < b, x, y) work on numbers.";

/// Judge a formula for β: is it new, is it sound, is it better?
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("beta", |beta| beta.required(true)))]
pub(crate) struct Args {
    #[command(flatten)]
    beta: BetaArgs,

    /// Compare at n = 20 alone, rather than at n = 10, 100 and 1000
    #[arg(long)]
    quick: bool,

    /// σ in the strong Wolfe conditions under which descent is tested [default: 0.1]
    #[arg(long, allow_negative_numbers = true)]
    sigma: Option<f64>,

    /// The line search of the formula and its rival formulas in the comparison [default: approximate-wolfe]
    #[arg(long)]
    search: Option<String>,

    #[command(flatten)]
    jobs: JobsArgs,

    /// Draw the performance profile (.svg, .png, .pdf or .tex)
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    plot: Option<PathBuf>,

    /// Write the comparison's runs to this CSV file, which `cg profile` reads
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    runs: Option<PathBuf>,
}

impl Args {
    fn audit(&self) -> Result<Audit> {
        let (formula, _) = self.beta.compile()?.ok_or(Failure::new("--beta is required"))?;
        let mut audit = Audit::new(&formula, &self.beta.parameters())?;
        if self.quick {
            audit = audit.quick();
        }
        if self.beta.modified {
            audit = audit.modified()?;
        }
        if let Some(sigma) = self.sigma {
            audit = audit.sigma(sigma)?;
        }
        Ok(self.search.iter().try_fold(audit, |audit, search| audit.search(search))?)
    }
}

pub(crate) fn run(args: &Args, output: &Output) -> Result {
    let audit = args.audit()?;
    require_distinct(args.beta.file(), args.plot.iter().chain(&args.runs))?;
    let format = args.plot.as_ref().map(Format::of).transpose()?;
    let plot = args.plot.as_deref().map(OutputFile::new).transpose()?;
    let runs = args.runs.as_deref().map(OutputFile::new).transpose()?;

    let bar = progress::runs();
    let findings = audit.run(&args.jobs.runner(&bar))?;
    bar.finish_and_clear();

    output.print(&findings, || text::report(&findings))?;
    if let Some(file) = runs {
        file.write(|out| findings.results.write_csv(out))?;
    }
    if let Some((file, format)) = plot.zip(format) {
        let table = findings.results.filter(|record| record.replica == 0).table(Metric::Evaluations);
        let bytes = Rules::new().apply(&table)?.profile().figure().render(format)?;
        file.write(|out| out.write_all(&bytes))?;
    }
    Ok(Outcome::Done)
}
