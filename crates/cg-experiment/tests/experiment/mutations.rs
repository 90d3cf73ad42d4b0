//! A seeded fuzzer for specs, lists of instances and results folders. `CG_FUZZ_CASES` lengthens the run.

use std::fs;

use cg_experiment::{EXAMPLE_SPEC, Error, Metric, Plan, Results};
use oorandom::Rand32;

use crate::compatibility::copy_of_fixtures;

/// What the readers give a meaning to, between bars.
const PIECES: &str = "|0|-|\"|'|[|]|{|}|(|)|,|;|.|#|~|=|\n|\t|é|−|1e999|nan|4294967295|99999999999999999999|\
    none|standard|problem|[[solvers]]\n";

/// Gives `check` many damaged copies of `clean`. It must accept some and refuse some.
fn fuzz(clean: &str, mut check: impl FnMut(&str) -> bool) {
    let cases = std::env::var("CG_FUZZ_CASES").map_or(500, |cases| cases.parse().unwrap());
    let (pieces, mut random) = (Vec::from_iter(PIECES.split('|')), Rand32::new(1));
    let mut below = |end: usize| random.rand_range(0..end as u32) as usize;
    let mut accepted = 0;
    for _ in 0..cases {
        let mut text: Vec<char> = clean.chars().collect();
        for _ in 0..=below(2) {
            let start = below(text.len());
            text.splice(start..text.len().min(start + below(4)), pieces[below(pieces.len())].chars());
        }
        let text = String::from_iter(text);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&text)));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("{text}")));
    }
    assert!((1..cases).contains(&accepted), "{accepted} of {cases} were accepted");
}

fn is_read(outcome: Result<Plan, Error>) -> bool {
    outcome.inspect_err(|error| assert!(matches!(error, Error::Spec { .. }), "{error}")).is_ok()
}

#[test]
fn a_damaged_spec_is_read_or_refused_with_a_place() {
    let lines = Vec::from_iter(EXAMPLE_SPEC.lines().filter(|line| !line.starts_with('#')));
    fuzz(&lines.join("\n"), |spec| is_read(Plan::parse(spec, "spec.toml")));
}

#[test]
fn a_damaged_list_of_instances_is_read_or_refused_with_a_place() {
    let folder = tempfile::tempdir().unwrap();
    let spec = folder.path().join("spec.toml");
    fs::write(&spec, "solvers = ['fr']\nproblems = [{ file = 'list.csv' }]").unwrap();
    fuzz("A list\nproblem,n,start\ns201,2,\"-1.2;1\"\n\next-wood,8,10*standard\n", |list| {
        fs::write(folder.path().join("list.csv"), list).unwrap();
        is_read(Plan::load(&spec))
    });
}

#[test]
fn a_damaged_manifest_gives_tables_or_an_error() {
    let copy = copy_of_fixtures();
    let folder = copy.path().join("results");
    let manifest = folder.join("study.json");
    fuzz(&fs::read_to_string(&manifest).unwrap(), |text| {
        fs::write(&manifest, text).unwrap();
        let Ok(results) = Results::open(&folder) else { return false };
        assert!(results.table(Metric::Evaluations).runs() <= results.records().len());
        results.write_html(std::io::sink()).is_ok()
    });
}
