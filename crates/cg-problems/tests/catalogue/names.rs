//! Problems are found by the names that people use.

use cg_problems::{all, find};

#[test]
fn every_id_and_alias_finds_its_own_problem() {
    for problem in all() {
        for name in problem.aliases().iter().chain([&problem.id()]) {
            assert_eq!(find(name).unwrap().id(), problem.id(), "{name}");
        }
    }
    assert!(all().is_sorted_by(|left, right| left.id() < right.id()));
}

#[test]
fn short_names_and_the_spellings_in_papers_are_accepted() {
    for (name, id) in [
        ("ext-qp1", "ext-quadratic-penalty-qp1"),
        ("ext_ep1", "ext-quadratic-exponential-ep1"),
        ("ext-himmelbg", "himmelbg"),
        (" Shallow ", "ext-shallow"),
        ("Ext. DENSCHNB", "ext-denschnb"),
        ("Extended White and Holst", "ext-white-holst"),
        ("Generalised Tridiagonal-1", "gen-tridiagonal-1"),
        ("Raydan1", "raydan-1"),
        ("ENGVALI", "engval1"),
    ] {
        assert_eq!(find(name).unwrap().id(), id);
    }
}

#[test]
fn a_mistyped_name_gets_the_nearest_suggestion() {
    let message = find("ext-rosenbrok").unwrap_err().to_string();
    assert_eq!(message, r#"unknown problem "ext-rosenbrok"; did you mean "ext-rosenbrock"?"#);
    assert_eq!(find("powell").unwrap_err().suggestion(), Some("ext-powell"));
    assert_eq!(find("hagre").unwrap_err().suggestion(), Some("hager"));
}

#[test]
fn a_name_like_no_other_gets_no_suggestion_and_a_short_message() {
    for name in ["", "qqqqqq", &"é".repeat(100_000)] {
        let error = find(name).unwrap_err();
        assert_eq!(error.suggestion(), None);
        assert!(error.to_string().len() < 200);
    }
}
