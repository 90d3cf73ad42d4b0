//! Comparison with values that an independent implementation computed in extended precision.

const TABLE: &str = include_str!("reference-values.csv");

#[test]
fn values_and_gradients_match_the_reference_table() {
    for line in TABLE.lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let problem = cg_problems::find(cells[0]).unwrap();
        assert_eq!(problem.id(), cells[0]);
        let n: usize = cells[1].parse().unwrap();
        let x = match cells[2] {
            "start" => problem.start(n).unwrap(),
            _ => (1..=n).map(|i| 0.5 + 0.1 * libm::sin(i as f64)).collect(),
        };
        let mut g = vec![f64::NAN; n];
        let f = problem.evaluate(&x, &mut g).unwrap();
        let measured = [f, g.iter().map(|g| g * g).sum::<f64>().sqrt(), g[0], g[n - 1]];
        let expected: Vec<f64> = cells[3..].iter().map(|cell| cell.parse().unwrap()).collect();
        for (column, scale) in [expected[0].abs(), expected[1], expected[1], expected[1]].iter().enumerate() {
            let error = (measured[column] - expected[column]).abs();
            assert!(error <= 1e-10 * scale.max(1.0), "{line}: got {measured:?}");
        }
    }
}
