//! The command line, which the benchmark compiles too. Help and mistakes need no build of the peers.

/// A row of the table of targets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Row {
    /// Overhead of `memory(0)`, against the floor and the peers' CG
    Cg,
    /// Overhead of the default method, against the peers' L-BFGS
    Default,
    /// Time to solution over the catalogue
    Solve,
    /// Many small solves with a reused solver
    Small,
    /// Two threads against one
    Threads,
    /// f32 against f64
    F32,
    /// Vectors held, and allocations in the loop
    Memory,
    /// A solve with 1e8 variables
    Scale,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// The rows to measure [default: all]
    #[arg(value_name = "ROW")]
    pub(crate) rows: Vec<Row>,
    /// Measure at these numbers of variables and not at each row's own: 1e3,1e6
    #[arg(long, value_delimiter = ',', value_parser = size)]
    pub(crate) n: Vec<usize>,
    /// Smaller sizes and shorter timings, for a rough look
    #[arg(long)]
    pub(crate) quick: bool,
    /// Leave out argmin and basin, and the targets that need them
    #[arg(long)]
    pub(crate) no_peers: bool,
    /// Print one JSON document and no tables
    #[arg(long)]
    pub(crate) json: bool,
    /// Write the figures and the plot into docs/performance.md; needs a whole run
    #[arg(long, conflicts_with_all = ["rows", "n", "quick", "no_peers"])]
    pub(crate) docs: bool,
}

fn size(text: &str) -> Result<usize, &'static str> {
    let size = text.parse::<f64>().ok().filter(|n| n.fract() == 0.0 && (2.0..=1e9).contains(n));
    size.map(|n| n as usize).ok_or("expected a whole number from 2 to 1e9, such as 1000 or 1e6")
}
