use std::f64::consts::LN_2;

use crate::{assert_close, evaluate};

#[test]
fn every_operation_agrees_with_central_differences() {
    let unary = "sqrt cbrt exp expm1 ln log1p log2 log10 abs sin cos tan asin acos atan sinh cosh tanh asinh atanh \
                 erf erfc softplus sigmoid sign floor ceil";
    let others = "acosh(1+x*y) x/y x^y x^2.5*y^-3 (-x)^5*y^4 atan2(x,y) hypot(x,y) min(x,y) max(x,y) \
                  if(x<y,x*y,x) if(x>y,x*y,y^3) ln(1+x*y) e^(x-y)";
    let texts =
        unary.split(' ').map(|name| format!("{name}(x*y)")).chain(others.split(' ').map(String::from));
    for text in texts {
        let (point, h) = ([0.6, 0.9], 1e-5);
        let gradient = evaluate(&text, &point).1;
        for i in 0..2 {
            let shifted = |by: f64| {
                let mut x = point;
                x[i] += by;
                evaluate(&text, &x).0
            };
            assert_close(gradient[i], (shifted(h) - shifted(-h)) / (2.0 * h), 1e-7, &text);
        }
    }
}

#[test]
fn overflow_and_underflow_on_the_way_do_not_reach_the_result() {
    let small = (-50.0_f64).exp();
    for (text, x, value, slope) in [
        ("ln(1 + exp(x))", 1e300, 1e300, 1.0),
        ("ln(1 + exp(x))", -50.0, small, small),
        ("ln(exp(x) + 1)", -5000.0, 0.0, 0.0),
        ("ln(2 + 3*e^x)", 5000.0, 5000.0 + 3.0_f64.ln(), 1.0),
        ("ln(exp(x) + exp(x))", -5000.0, LN_2 - 5000.0, 1.0),
        ("ln(exp(x) + exp(-x))", 1e17, 1e17, 1.0),
        ("-ln(1/(1 + exp(-x)))", -700.0, 700.0, -1.0),
        ("-ln(sigmoid(x))", -9000.0, 9000.0, -1.0),
        ("1/(1 + exp(-x))", -9000.0, 0.0, 0.0),
        ("ln(cosh(x))", -2000.0, 2000.0 - LN_2, -1.0),
        ("asinh(sinh(x))", -2000.0, -2000.0, 1.0),
        ("sqrt(1 + x^2)", 1e200, 1e200, 1.0),
        ("sqrt(x^2)", -1e-200, 1e-200, -1.0),
        ("cbrt(x^9)/x^2", -1e80, -1e80, 1.0),
        ("ln(1 + 10^x)", 400.0, 400.0 * 10.0_f64.ln(), 10.0_f64.ln()),
        ("exp(-exp(x))", 800.0, 0.0, 0.0),
        ("x*exp(800)/exp(800)", 2.0, 2.0, 1.0),
        ("max(exp(x), exp(x + 1))/exp(x + 1)*x", 900.0, 900.0, 1.0),
    ] {
        let (found, gradient) = evaluate(text, &[x]);
        assert_close(found, value, 1e-12, text);
        assert_close(gradient[0], slope, 1e-12, text);
    }
}

#[test]
fn a_result_that_is_too_large_is_infinite() {
    for x in [800.0, 1e30, f64::MAX] {
        assert_eq!(evaluate("-exp(x)", &[x]), (f64::NEG_INFINITY, vec![f64::NEG_INFINITY]));
    }
}

#[test]
fn edges_have_the_limit_or_a_subgradient() {
    for (text, x, value, slope) in [
        ("x^0", 0.0, 1.0, 0.0),
        ("x^1", 0.0, 0.0, 1.0),
        ("x^2", 0.0, 0.0, 0.0),
        ("x^7", -2.0, -128.0, 448.0),
        ("x^-2", -2.0, 0.25, 0.25),
        ("x^(4/2)", -3.0, 9.0, -6.0),
        ("0^x", 2.0, 0.0, 0.0),
        ("abs(x)", 0.0, 0.0, 0.0),
        ("abs(x)^1.5", 0.0, 0.0, 0.0),
        ("x*sqrt(x)", 0.0, 0.0, 0.0),
        ("sqrt(x^2)", 0.0, 0.0, 0.0),
        ("sqrt(x)", 0.0, 0.0, f64::INFINITY),
        ("max(x, x)", 1.0, 1.0, 1.0),
        ("if(x > 0, sqrt(x), -x)", -4.0, 4.0, -1.0),
        ("if(x > 0 and ln(x) > 0, 1, x)", -4.0, -4.0, 1.0),
    ] {
        assert_eq!(evaluate(text, &[x]), (value, vec![slope]), "{text}");
    }
}

#[test]
fn nothing_hides_a_point_outside_the_domain() {
    for text in
        ["x^0.5", "max(0, ln(x))", "min(ln(x), 0)", "0*ln(x)", "ln(x)^0", "if(ln(x) > 0, 1, 2)", "acosh(x)"]
    {
        assert!(evaluate(text, &[-2.0]).0.is_nan(), "{text}");
    }
}
