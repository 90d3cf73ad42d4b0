//! Tables and curves as files.

use cg_profile::{Analysis, Bootstrap, Kind, Rules, Run, Table};

fn analysis(kind: Kind) -> Analysis {
    let mut table = Table::new("time");
    for (solver, cost) in [("<b>&|", 1.0), ("a_b%", 2.0), ("=1+1,\"x\"", 16.0)] {
        table.push(Run::solved("p", solver, cost)).unwrap();
    }
    Analysis::new(&Rules::new().apply(&table).unwrap(), kind, Some("a_b%"), &Bootstrap::new()).unwrap()
}

#[test]
fn names_stay_text_in_markdown() {
    let expected = r#"| solver | solved | share | wins | τ ≤ 2 | τ ≤ 10 |
|:--|--:|--:|--:|--:|--:|
| &lt;b&gt;&amp;\| | 1 | 100.0% | 1 | 100.0% | 100.0% |
| a\_b% | 1 | 100.0% | 0 | 100.0% | 100.0% |
| =1+1,"x" | 1 | 100.0% | 0 | 0.0% | 0.0% |

| solver | both solve | cost ÷ a\_b% | 95% interval |
|:--|--:|--:|--:|
| &lt;b&gt;&amp;\| | 1 | 0.500 | – |
| a\_b% | 1 | 1.00 | – |
| =1+1,"x" | 1 | 8.00 | – |
"#;
    assert_eq!(analysis(Kind::Classic).summary().to_markdown(), expected);
}

#[test]
fn names_stay_text_in_latex() {
    let tex = analysis(Kind::Classic).summary().to_latex();
    assert!(tex.contains(r"\textless{}b\textgreater{}\&\textbar{} & 1 & 100.0\% &"), "{tex}");
    assert!(tex.contains(r"a\_b\% & 1") && tex.contains(r"$\tau$ $\leq$ 2"), "{tex}");
}

#[test]
fn names_stay_text_in_the_curves() {
    let csv = |kind| String::from_utf8(analysis(kind).curves_csv()).unwrap();
    let guarded = r#""'=1+1,""x""""#;
    let expected = format!("solver,tau,rho\n<b>&|,1.0,1.0\na_b%,1.0,0.0\na_b%,2.0,1.0\n{guarded},1.0,0.0\n");
    assert_eq!(csv(Kind::Classic), format!("{expected}{guarded},16.0,1.0\n"));
    assert!(csv(Kind::Pairwise).ends_with(&format!("2,{guarded},8.0,1.0\n2,a_b%,1.0,1.0\n")));
}
