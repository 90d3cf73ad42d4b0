//! Small functions of the kinds that break CG solvers: walls, overflow, bad scales, flat ground, kinks.

use serde_json::Value;

use crate::cg;

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap_or(f64::NAN)).collect()
}

fn joined(list: &Value) -> String {
    numbers(list).iter().map(|number| format!("{number:e}")).collect::<Vec<_>>().join(",")
}

/// What is wrong with the solver's answer to `case`, if anything.
fn fault(case: &Value, options: &[&str]) -> Option<String> {
    let (expr, gtol, expected) = (case["expr"].as_str().unwrap(), &case["gtol"], &case["expect"]);
    let arguments =
        ["solve", "--json", "--expr", expr, "--x0", &joined(&case["x0"]), "--gtol", &gtol.to_string()];
    let run = cg(&[&arguments, options].concat());
    let result = run.json();
    let (status, outcome) = (result["status"].as_str().unwrap(), expected["outcome"].as_str().unwrap());
    let there = cg(&["eval", "--json", "--expr", expr, "--x0", &joined(&result["x"])]).json();

    let is_within = |values: &[f64], bound: &Value| values.iter().all(|v| v.abs() <= bound.as_f64().unwrap());
    let is_near = |x: &Value| {
        let errors: Vec<f64> = numbers(x).iter().zip(numbers(&result["x"])).map(|(a, b)| a - b).collect();
        is_within(&errors, &expected["xtol"])
    };
    let budget = if outcome == "converged" { 20_000 } else { 5_000 };
    let checks = [
        (
            "status",
            status == outcome || (outcome == "stops" && !["unbounded", "invalid-start"].contains(&status)),
        ),
        ("exit code", run.code == Some(i32::from(status != "converged"))),
        ("gradient", status != "converged" || is_within(&numbers(&there["gradient"]), gtol)),
        ("reported f", result["f"] == there["f"]),
        ("x", expected.get("x").is_none_or(is_near)),
        ("f", expected["f_max"].as_f64().is_none_or(|bound| there["f"].as_f64().is_some_and(|f| f <= bound))),
        ("evaluations", result["f_evaluations"].as_u64().unwrap() <= budget),
    ];
    checks
        .into_iter()
        .find(|(_, holds)| !holds)
        .map(|(what, _)| format!("{}: wrong {what} in {result}", case["id"]))
}

fn assert_all_pass(options: &[&str]) {
    let cases: Vec<Value> = serde_json::from_str(include_str!("hard-cases.json")).unwrap();
    let faults: Vec<String> = cases.iter().filter_map(|case| fault(case, options)).collect();
    assert!(cases.len() == 23 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_default_method_passes_every_hard_case() {
    assert_all_pass(&[]);
}

#[test]
fn plain_cg_passes_every_hard_case() {
    assert_all_pass(&["--memory", "0"]);
}
