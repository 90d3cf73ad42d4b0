//! `cg audit`.

use serde_json::json;

use crate::{assert_refused, cg};

#[test]
fn amzr_is_found_to_be_wyl_and_its_files_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let [plot, runs] =
        ["p.svg", "runs.csv"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let amzr = "dot(g, norm(gp)/norm(g)*g - k*gp) / (norm(gp)/norm(g)*norm(gp)^2)";
    let run = cg(&[
        "audit", "--beta", amzr, "--param", "k=1", "--quick", "--json", "--plot", &plot, "--runs", &runs,
    ]);
    let findings = run.json();
    assert_eq!((run.code, &findings["identical_to"]), (Some(0), &json!(["wyl", "amzr"])));
    assert!(findings["verdict"].as_str().unwrap().contains("not new"));
    let instances = findings["performance"]["instances"].as_u64().unwrap() as usize;
    assert_eq!(std::fs::read_to_string(runs).unwrap().lines().count(), 1 + instances * 5 * 3);
    assert!(std::fs::read_to_string(plot).unwrap().contains("Dai–Kou"));
}

#[test]
fn the_report_shows_a_counterexample_and_says_that_it_is_no_proof() {
    let report = cg(&["audit", "--beta", "dot(g,y)/dot(gp,gp)", "--quick"]).stdout;
    for words in
        ["identical to             prp\n", "tests, not proofs", "counterexample: f = (", "95% interval"]
    {
        assert!(report.contains(words), "{words}: {report}");
    }
}

#[test]
fn a_bad_audit_is_refused_before_any_run() {
    assert_refused(&["audit"], "--beta");
    assert_refused(&["audit", "--beta", "dot(g,y)*mu"], "column 10");
    assert_refused(&["audit", "--beta", "mu", "--param", "mu"], "mu=0.5");
    assert_refused(&["audit", "--beta", "1", "--sigma", "1"], "sigma");
    assert_refused(&["audit", "--beta", "1", "--search", "exakt"], "exact");
    assert_refused(&["audit", "--beta", "1", "--plot", "no-such-folder/p.svg"], "cannot write");
}
