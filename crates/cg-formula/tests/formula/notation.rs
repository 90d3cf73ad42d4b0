use cg_formula::{Formula, MAX_NESTING};

use crate::evaluate;

#[test]
fn what_people_type_has_its_usual_meaning() {
    for (text, expected) in [
        ("-x^2", -9.0),
        ("-x**2", -9.0),
        ("(-x)^2", 9.0),
        ("2^x^2", 512.0),
        ("2^-x", 0.125),
        ("2^-x*8", 1.0),
        ("x - 1 - 1", 1.0),
        ("12/x/2", 2.0),
        ("x*-2", -6.0),
        ("+x - -x", 6.0),
        ("1e-3*x + .5 + 2. + 1E+1", 12.503),
        ("1e−1 × x − 1 – x ÷ 3", 0.1 * 3.0 - 2.0),
        ("\u{feff}x\u{a0}·\u{200b}2\r\n + 1 # a remark", 7.0),
        ("2x^2 + 2(x + 1) + (x - 1)(x + 1)", 34.0),
        ("2exp(x - 3)", 2.0),
        ("-x² + x⁻¹*3 + √(x + 1)", -6.0),
        ("|1 - x| + ||x| - 5|", 4.0),
        ("[x + {1}]*2", 8.0),
        ("np.cos(pi*x) + Cos[π*x] + ln(e) + log(e^x)", 2.0),
        ("min(x, 5, 2) + max(x, 1) + pow(x, 2) + hypot(x, 4)", 19.0),
        ("if(x > 2, 1, 0) + (x < 2 ? 10 : 20) + (100 if x == 3 else 0)", 121.0),
        ("if (x > 2) and not x >= 4 then 1 else 2", 1.0),
        ("if(1 < x <= 2, 1, 0) + if(1 < x ≤ 3, 2, 0) + if(x < 0 || x != 0 && x > 1, 4, 0)", 6.0),
        ("(x > 0)*x", 3.0),
        ("u = x + 1; v = u^2; v - u", 12.0),
        ("f(x) = x + 1;", 4.0),
        ("y = x + 1", 4.0),
    ] {
        assert_eq!(evaluate(text, &[3.0]).0, expected, "{text}");
    }
}

#[test]
fn variables_are_in_natural_order() {
    for (text, expected) in [
        ("x2 + x[3] + x_1 + x₄ + x_{5}", "x1 x2 x3 x4 x5"),
        ("f(x) = x[1] - x[0]", "x0 x1"),
        ("z + y + x", "x y z"),
        ("y1 + x10 + x9 + B + a", "a B x9 x10 y1"),
        ("r = sigma^2; mu/r", "mu sigma"),
        ("f(e, a) = a*e", "e a"),
        ("1 + 1", ""),
    ] {
        assert_eq!(Formula::parse(text).unwrap().variables().join(" "), expected, "{text}");
    }
}

#[test]
fn an_unused_variable_has_derivative_zero() {
    assert_eq!(evaluate("x1*x3", &[2.0, 5.0, 7.0]), (14.0, vec![7.0, 0.0, 2.0]));
}

#[test]
fn a_long_sum_needs_no_deep_stack() {
    let terms: Vec<String> = (1..=30_000).map(|k| format!("x{k}^2")).collect();
    assert_eq!(evaluate(&terms.join(" + "), &[2.0; 30_000]), (120_000.0, vec![4.0; 30_000]));
}

#[test]
fn the_deepest_nesting_fits_the_stack_of_a_thread() {
    for open in ["(", "abs(", "if(x > 0, x, "] {
        let depth = MAX_NESTING - 1;
        assert_eq!(evaluate(&format!("{}x{}", open.repeat(depth), ")".repeat(depth)), &[2.0]).0, 2.0);
    }
}
