//! The four kinds of profile against counts made by hand and by brute force.

use cg_profile::{Analysis, Bootstrap, Kind, Rules, Run, Setting, Table};
use oorandom::Rand32;

use crate::table;

#[test]
fn curves_equal_a_brute_force_count() {
    let mut random = Rand32::new(1);
    for _ in 0..400 {
        let (problems, solvers) = (random.rand_range(1..12) as usize, random.rand_range(1..5) as usize);
        let (floor, limit) = (f64::from(random.rand_range(1..3)), f64::from(random.rand_range(5..12)));
        let mut table = Table::new("cost");
        // What each run should be charged. Few distinct costs make ties common.
        let mut charged = vec![vec![f64::INFINITY; solvers]; problems];
        for (p, s) in (0..solvers).flat_map(|s| (0..problems).map(move |p| (p, s))) {
            let (kind, drawn) = (random.rand_range(0..10), f64::from(random.rand_range(0..10)));
            let cost = [f64::NAN, f64::INFINITY, -1.0].get(kind as usize).copied().unwrap_or(drawn);
            let (is_missing, is_solved) = (kind == 3 && p > 0 && s > 0, kind != 4);
            if !is_missing {
                table.push(Run::new(&p.to_string(), &s.to_string(), is_solved, cost)).unwrap();
            }
            if !is_missing && is_solved && (0.0..=limit).contains(&cost) {
                charged[p][s] = cost.max(floor);
            }
        }
        let profile = Rules::new().floor(floor).limit(limit).apply(&table).unwrap().profile();
        assert_eq!(profile.curves().len(), solvers);
        for (s, curve) in profile.curves().iter().enumerate() {
            let ratio = |row: &Vec<f64>| row[s] / row.iter().copied().fold(f64::INFINITY, f64::min);
            let count = |tau: f64| charged.iter().filter(|row| ratio(row) <= tau).count();
            assert_eq!((curve.wins(), curve.solved()), (count(1.0), count(f64::MAX)));
            let rises = charged.iter().map(ratio).chain(curve.steps().iter().map(|step| step[0]));
            for tau in rises.filter(|tau| tau.is_finite()).flat_map(|tau| [tau.next_down(), tau]) {
                assert_eq!(curve.at(tau), count(tau) as f64 / problems as f64, "{charged:?} at {tau}");
            }
            assert!(curve.steps().windows(2).all(|pair| pair[0][0] < pair[1][0] && pair[0][1] < pair[1][1]));
        }
    }
}

/// With A present, B has more wins than C. Without A, C beats B on three problems of five.
const REORDERED: [[f64; 3]; 5] =
    [[1.0, 3.0, 2.0], [1.0, 3.0, 2.0], [1.0, 3.0, 2.0], [2.0, 1.0, 3.0], [2.0, 1.0, 3.0]];

#[test]
fn removing_the_leader_can_reorder_the_rest() {
    let table = table(&REORDERED);
    let analysis =
        Analysis::new(&Rules::new().apply(&table).unwrap(), Kind::Nested, None, &Bootstrap::new()).unwrap();
    let wins =
        |k: usize| analysis.profiles()[k].curves().iter().map(|curve| curve.wins()).collect::<Vec<_>>();
    assert_eq!((wins(0), wins(1)), (vec![3, 2, 0], vec![2, 3]));
    assert_eq!(analysis.ranking().unwrap(), ["A", "C", "B"]);
}

#[test]
fn a_pairwise_profile_ignores_the_third_solver() {
    let table = table(&REORDERED);
    let profile = Rules::new().apply(&table).unwrap().pairwise("B", "C").unwrap();
    assert_eq!(profile.curve("B").unwrap().steps(), [[1.0, 0.4], [1.5, 1.0]]);
    assert_eq!(profile.curve("C").unwrap().steps(), [[1.0, 0.6], [3.0, 1.0]]);
}

#[test]
fn too_many_pairs_are_refused_but_pairs_with_a_baseline_are_not() {
    let table = table(&[[1.0; 13]]);
    let costs = Rules::new().apply(&table).unwrap();
    let pairs = |baseline| Analysis::new(&costs, Kind::Pairwise, baseline, &Bootstrap::new());
    assert_eq!(pairs(None).unwrap_err().setting(), Some(Setting::Solvers));
    assert_eq!(pairs(Some("B")).unwrap().profiles().len(), 12);
}

#[test]
fn a_data_profile_counts_in_simplex_gradients() {
    let mut table = Table::new("evaluations");
    for run in
        [Run::solved("p", "A", 30.0).n(2), Run::solved("p", "A", 30.0).n(9), Run::failed("q", "A").n(1)]
    {
        table.push(run).unwrap();
    }
    let profile = Rules::new().apply(&table).unwrap().data_profile().unwrap();
    assert_eq!(profile.curves()[0].steps(), [[0.0, 0.0], [3.0, 1.0 / 3.0], [10.0, 2.0 / 3.0]]);
    table.push(Run::solved("sizeless", "A", 1.0)).unwrap();
    assert!(
        Rules::new().apply(&table).unwrap().data_profile().unwrap_err().to_string().contains("`sizeless`")
    );
}
