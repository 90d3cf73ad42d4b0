//! Time and memory to read a results file and profile it, as the number of rows grows.
//!
//! `cargo bench -p cg-profile` prints a table. Each case runs in a process of its own, so that the peak memory
//! is its own. Processor time and memory come from `/proc`; without it the table shows wall time alone.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use cg_profile::{Analysis, Bootstrap, Input, Kind, Reader, Rules, View, plot::Format};

const SOLVERS: usize = 10;
const TITLES: &str =
    "problem,n,start,solver,status,iterations,f_evaluations,g_evaluations,time,f,gradient_norm";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [flag, path] if flag == "--case" => return measure(Path::new(path)),
        // `cargo test --all-targets` starts a benchmark without this flag.
        _ if !arguments.iter().any(|flag| flag == "--bench") => return Ok(()),
        _ => {}
    }
    println!("format       rows  file MB  seconds  peak MB  ÷ splitting the file as CSV");
    let sizes = [125_000, 250_000, 500_000, 1_000_000].map(|rows| ("csv", rows));
    for (format, rows) in sizes.into_iter().chain([("european", 1_000_000), ("jsonl", 1_000_000)]) {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("rows.{format}"));
        write(&path, format, rows)?;
        print!("{format:8} {rows:8} {:8.0}", fs::metadata(&path)?.len() as f64 / 1e6);
        std::io::stdout().flush()?;
        let status = Command::new(std::env::current_exe()?).arg("--case").arg(&path).status()?;
        fs::remove_file(path)?;
        assert!(status.success());
    }
    Ok(())
}

/// Rows as `cg bench` writes them; `european` has semicolons, decimal commas and CRLF.
fn write(path: &Path, format: &str, rows: usize) -> std::io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut random = oorandom::Rand64::new(1);
    let dialect = |line: &str| match format {
        "european" => line.replace(',', ";").replace('.', ",") + "\r\n",
        _ => format!("{line}\n"),
    };
    if format != "jsonl" {
        file.write_all(dialect(TITLES).as_bytes())?;
    }
    for row in 0..rows {
        let (problem, solver, steps) = (row / SOLVERS, row % SOLVERS, random.rand_range(1..5000));
        let status = if steps % 10 == 0 { "max-iterations" } else { "converged" };
        let [time, f, norm] = [1.0, 1e-9, 1e-6].map(|scale| scale * (0.01 + random.rand_float()));
        let mut line = format!(
            "function-{problem},1000,standard,solver-{solver},{status},{steps},{steps},{steps},{time:.9},{f:.6e},{norm:.3e}"
        );
        if format == "jsonl" {
            let member = |(key, value): (&str, &str)| match value.parse::<f64>() {
                Ok(_) => format!("\"{key}\":{value}"),
                Err(_) => format!("\"{key}\":\"{value}\""),
            };
            line = format!(
                "{{{}}}",
                TITLES.split(',').zip(line.split(',')).map(member).collect::<Vec<_>>().join(",")
            );
        }
        file.write_all(dialect(&line).as_bytes())?;
    }
    file.flush()
}

fn number_in(path: &str, after: &str) -> Option<f64> {
    fs::read_to_string(path).ok()?.split_once(after)?.1.split_whitespace().next()?.parse().ok()
}

fn seconds(work: impl FnOnce() -> Result<(), Box<dyn Error>>) -> Result<f64, Box<dyn Error>> {
    let processor = || number_in("/proc/self/schedstat", "").filter(|&nanoseconds| nanoseconds > 0.0);
    let (wall, before) = (Instant::now(), processor());
    work()?;
    Ok(processor().zip(before).map_or(wall.elapsed().as_secs_f64(), |(after, before)| (after - before) / 1e9))
}

fn measure(path: &Path) -> Result<(), Box<dyn Error>> {
    let whole = seconds(|| {
        let table = Reader::new().metric("time").read([Input::file(path)])?;
        let analysis =
            Analysis::new(&Rules::new().apply(&table)?, Kind::Classic, Some("solver-0"), &Bootstrap::new())?;
        std::hint::black_box(analysis.panels(View::new(), None).render(Format::Svg)?);
        Ok(())
    })?;
    let peak =
        number_in("/proc/self/status", "VmHWM:").map_or(f64::NAN, |kibibytes| kibibytes * 1024.0 / 1e6);
    let splitting = seconds(|| {
        let mut parser = csv::ReaderBuilder::new().flexible(true).from_path(path)?;
        let mut record = csv::StringRecord::new();
        while parser.read_record(&mut record)? {}
        Ok(())
    })?;
    println!(" {whole:8.2} {peak:8.0} {:8.1}", whole / splitting);
    Ok(())
}
