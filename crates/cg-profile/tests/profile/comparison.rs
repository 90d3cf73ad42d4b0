//! Mean cost ratios and their intervals.

use cg_profile::{Bootstrap, Comparison, Rules, Run, Table};

use crate::table;

/// A against B, where A costs 2 to the power `logs[k]` on each of the `copies` of function k and B costs 1.
fn compare(logs: &[f64], copies: usize, bootstrap: Bootstrap) -> Comparison {
    let mut table = Table::new("cost");
    for (k, n) in (0..logs.len()).flat_map(|k| (0..copies).map(move |n| (k, n))) {
        table.push(Run::solved(&k.to_string(), "A", logs[k].exp2()).n(n)).unwrap();
        table.push(Run::solved(&k.to_string(), "B", 1.0).n(n)).unwrap();
    }
    Rules::new().apply(&table).unwrap().compare_with("A", "B", &bootstrap).unwrap()
}

fn alternating(count: usize) -> Vec<f64> {
    [1.0, -1.0].into_iter().cycle().take(count).collect()
}

#[test]
fn the_ratio_is_the_geometric_mean_over_problems_that_both_solve() {
    let table = table(&[[8.0, 1.0], [1.0, 1.0], [1.0, f64::NAN], [1.0, 8.0], [16.0, 1.0]]);
    let found = Rules::new().apply(&table).unwrap().compare("A", "B").unwrap();
    assert_eq!((found.both, found.only_solver, found.only_baseline), (4, 1, 0));
    assert_eq!((found.cheaper, found.dearer, found.ratio), (1, 2, Some(2.0)));
}

#[test]
fn the_interval_has_the_width_that_the_central_limit_theorem_gives() {
    // The larger count is past the point where resampling gives way to its limit.
    for count in [200, 2500] {
        let [low, high] = compare(&alternating(count), 1, Bootstrap::new()).interval.unwrap();
        let expected = 1.96 / (count as f64).sqrt();
        assert!((high.log2() / expected - 1.0).abs() < 0.1 && (low.log2() / expected + 1.0).abs() < 0.1);
    }
}

#[test]
fn copies_of_a_function_do_not_narrow_the_interval() {
    let [once, often] = [1, 16].map(|copies| compare(&alternating(20), copies, Bootstrap::new()));
    assert_eq!((often.groups, often.interval), (20, once.interval));
    assert_eq!(compare(&[1.0], 16, Bootstrap::new()).interval, None);
}

#[test]
fn the_interval_depends_on_the_seed_and_not_on_the_order_of_runs() {
    let mut logs: Vec<f64> = (1..30).map(|k| f64::from(k).sqrt()).collect();
    let forward = compare(&logs, 1, Bootstrap::new());
    logs.reverse();
    assert_eq!(compare(&logs, 1, Bootstrap::new()), forward);
    assert_ne!(compare(&logs, 1, Bootstrap::new().seed(1)).interval, forward.interval);
}
