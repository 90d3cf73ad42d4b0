//! Results folders: resuming, sharing and refusing.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use cg_experiment::{Error, Folder, Outcome, Plan, Results, Runner, Shard};
use tempfile::tempdir;

use crate::{plan, results, untimed};

const STUDY: &str = "
    solvers = ['fr', 'prp+']
    problems = ['ext-rosenbrock', 's201', { expr = 'log(x)', start = -1 }]
    sizes = [2, 12]
    replicas = 1
    timing = false";

fn run(path: &Path, spec: &str, shard: &str) -> Result<Outcome, Error> {
    Folder::open(path, &plan(spec))?.run(&Runner::new(), shard.parse().unwrap())
}

/// Every file under `path`, with what it holds.
fn files(path: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|p| if p.is_dir() { files(&p) } else { [(p.clone(), fs::read(p).unwrap())].into() })
        .collect()
}

fn journals(path: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    files(path).into_iter().filter(|(path, _)| path.extension().unwrap() == "tsv").collect()
}

fn whole_table() -> Vec<u8> {
    let mut csv = Vec::new();
    results(STUDY).write_csv(&mut csv).unwrap();
    csv
}

#[test]
fn stored_records_equal_those_made_in_memory() {
    let folder = tempdir().unwrap();
    run(folder.path(), STUDY, "1/1").unwrap();
    assert_eq!(untimed(&Results::open(folder.path()).unwrap()), untimed(&results(STUDY)));
    assert_eq!(fs::read_to_string(folder.path().join("spec.toml")).unwrap(), STUDY);
}

#[test]
fn a_journal_cut_anywhere_loses_only_its_unfinished_lines() {
    let (folder, table) = (tempdir().unwrap(), whole_table());
    run(folder.path(), STUDY, "1/1").unwrap();
    let (path, bytes) = journals(folder.path()).remove(0);
    for length in (0..bytes.len()).filter(|&length| bytes[length] != b'\n') {
        fs::write(&path, &bytes[..length]).unwrap();
        let whole_records = bytes[..length].iter().filter(|&&byte| byte == b'\n').count().saturating_sub(1);
        assert_eq!(Results::open(folder.path()).unwrap().records().len(), whole_records);
        if length % 400 == 5 {
            assert_eq!(run(folder.path(), STUDY, "1/1").unwrap().added, 16 - whole_records);
            assert_eq!(fs::read(folder.path().join("runs.csv")).unwrap(), table);
            journals(folder.path()).iter().for_each(|(path, _)| fs::remove_file(path).unwrap());
        }
    }
}

#[test]
fn a_changed_digit_is_noticed_and_its_run_made_again() {
    let folder = tempdir().unwrap();
    run(folder.path(), STUDY, "1/1").unwrap();
    let (path, bytes) = journals(folder.path()).remove(0);
    fs::write(path, String::from_utf8(bytes).unwrap().replacen("converged\t", "converged\t1", 1)).unwrap();
    assert_eq!(run(folder.path(), STUDY, "1/1").unwrap().added, 1);
    assert_eq!(fs::read(folder.path().join("runs.csv")).unwrap(), whole_table());
}

#[test]
fn shards_make_each_run_once_for_any_count() {
    for count in [2, 3, 11, 20] {
        let folder = tempdir().unwrap();
        let added = |index| run(folder.path(), STUDY, &format!("{index}/{count}")).unwrap().added;
        let shares: Vec<_> = (1..=count).map(added).collect();
        assert_eq!(shares.iter().sum::<usize>(), 16);
        assert!(shares.iter().max().unwrap() - shares.iter().min().unwrap() <= 2, "{shares:?}");
        assert_eq!(fs::read(folder.path().join("runs.csv")).unwrap(), whole_table());
    }
}

#[test]
fn folders_merge_to_the_whole_study_even_if_they_overlap() {
    let (root, plan) = (tempdir().unwrap(), plan(STUDY));
    let parts = ["a", "b", "c"].map(|name| root.path().join(name));
    for (part, shard) in parts.iter().zip(["1/2", "1/3", "2/2"]) {
        run(part, STUDY, shard).unwrap();
    }
    let merged = Folder::open(root.path().join("all"), &plan).unwrap();
    assert_eq!(merged.merge(&parts[..1]).unwrap().results.missing(), 8);
    assert_eq!(merged.merge(&parts).unwrap().added, 8);
    assert_eq!(fs::read(root.path().join("all/runs.csv")).unwrap(), whole_table());
}

#[test]
fn a_different_study_is_refused_and_nothing_changes() {
    let folder = tempdir().unwrap();
    run(folder.path(), STUDY, "1/2").unwrap();
    let before = files(folder.path());
    for (old, new, words) in [
        ("'fr'", "'cd'", "its solvers are fr, prp+"),
        ("'fr'", "{ method = 'fr', sigma = 0.3 }", "`fr` has other settings"),
        ("12]", "14]", "sizes"),
        ("log(x)", "log(x+x)", "typed problems"),
        ("replicas = 1", "replicas = 2", "replicas"),
        ("replicas = 1", "replicas = 1\nseed = 1", "seed"),
    ] {
        let other = STUDY.replace(old, new);
        let message = run(folder.path(), &other, "1/1").unwrap_err().to_string();
        assert!(message.contains("different spec") && message.contains(words), "{message}");
        let elsewhere = tempdir().unwrap();
        assert!(Folder::open(elsewhere.path(), &plan(&other)).unwrap().merge(&[folder.path()]).is_err());
    }
    assert_eq!(files(folder.path()), before);
}

#[test]
fn comments_spelling_and_titles_do_not_make_a_different_study() {
    let folder = tempdir().unwrap();
    run(folder.path(), STUDY, "1/1").unwrap();
    let retyped =
        format!("# A note\ntitle = 'New title'{}", STUDY.replace("12]", "1.2e1]").replace("s201", "S201"));
    assert_eq!(run(folder.path(), &retyped, "1/1").unwrap().added, 0);
    assert!(fs::read_to_string(folder.path().join("index.html")).unwrap().contains("<title>New title<"));
}

#[test]
fn someone_elses_files_are_never_replaced() {
    for name in ["runs.csv", "index.html", "spec.toml", "study.json"] {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join(name), "mine").unwrap();
        assert!(run(folder.path(), STUDY, "1/1").unwrap_err().to_string().contains(name));
        assert_eq!(files(folder.path()).into_values().collect::<Vec<_>>(), [b"mine"]);
    }
}

#[test]
fn a_journal_of_another_study_is_not_mixed_in() {
    let [ours, theirs] = [tempdir().unwrap(), tempdir().unwrap()];
    run(ours.path(), STUDY, "1/2").unwrap();
    run(theirs.path(), &STUDY.replace("'fr'", "'cd'"), "2/2").unwrap();
    fs::write(ours.path().join("records/stray.tsv"), &journals(theirs.path())[0].1).unwrap();
    assert!(Results::open(ours.path()).unwrap_err().to_string().contains("another study"));
}

#[test]
fn while_a_shard_runs_only_other_shards_may() {
    let (folder, plan) = (tempdir().unwrap(), plan(STUDY));
    let allowed = Mutex::new(Vec::new());
    let runner = Runner::new().progress(|done, _| {
        if done == 1 {
            *allowed.lock().unwrap() =
                ["1/2", "1/1", "2/2"].map(|s| run(folder.path(), STUDY, s).is_ok()).into();
        }
    });
    let outcome =
        Folder::open(folder.path(), &plan).unwrap().run(&runner, Shard::new(1, 2).unwrap()).unwrap();
    assert_eq!(*allowed.lock().unwrap(), [false, false, true]);
    assert_eq!(outcome.results.missing(), 0);
}

#[test]
fn the_stored_spec_repeats_the_study_without_the_original_files() {
    let [source, out] = [tempdir().unwrap(), tempdir().unwrap()];
    fs::create_dir(source.path().join("lists")).unwrap();
    fs::write(source.path().join("lists/a.csv"), "problem,n,start\ns201,2,5\n").unwrap();
    fs::write(source.path().join("b.csv"), "problem,n,start\next-wood,4,2\n").unwrap();
    let spec = source.path().join("spec.toml");
    fs::write(&spec, "solvers = ['fr']\nproblems = [{ file = ['lists/a.csv', 'b.csv'] }]").unwrap();
    let added = |spec: &Path, out: &Path| {
        Folder::open(out, &Plan::load(spec).unwrap())
            .unwrap()
            .run(&Runner::new(), Shard::WHOLE)
            .unwrap()
            .added
    };
    assert_eq!(added(&spec, out.path()), 2);
    assert_eq!(added(&spec, source.path()), 2, "results may go beside their spec");
    assert!(fs::read_to_string(&spec).unwrap().contains("lists/a.csv"));
    drop(source);
    assert_eq!(added(&out.path().join("spec.toml"), out.path()), 0);
}
