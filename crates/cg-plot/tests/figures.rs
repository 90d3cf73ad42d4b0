//! Tests of cg-plot, by reading back what it writes.

use cg_plot::{Axis, Figure, Format, Panels, Series, escape_latex};

fn chart(x: Axis, y: Axis, series: Series) -> Figure {
    Figure::new(x, y).series(series)
}

fn unit() -> Axis {
    Axis::linear("").range(0.0, 1.0)
}

/// The points of each `\addplot` whose options hold `marker`.
fn plots(figure: &Figure, marker: &str) -> Vec<Vec<[f64; 2]>> {
    let point = |pair: &str| {
        let (x, y) = pair.trim_matches(['(', ')']).split_once(',')?;
        Some([x.parse().ok()?, y.parse().ok()?])
    };
    let tex = figure.to_pgfplots();
    let plots = tex.split("\\addplot").skip(1).filter(|plot| plot.lines().next().unwrap().contains(marker));
    plots
        .map(|plot| plot.split("};").next().unwrap().split_whitespace().filter_map(point).collect())
        .collect()
}

/// The content of each `<text>`, with a caret before an exponent.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let content =
        |text: roxmltree::Node| text.children().filter_map(|part| part.text()).collect::<Vec<_>>().join("^");
    document.descendants().filter(|node| node.has_tag_name("text")).map(content).collect()
}

#[test]
fn steps_hold_each_height_until_the_next_point_and_run_to_the_edge() {
    let figure = chart(unit(), unit(), Series::steps("a", [[0.0, 0.25], [0.5, 0.75]]));
    assert_eq!(plots(&figure, "thick"), [[[0.0, 0.25], [0.5, 0.25], [0.5, 0.75], [1.0, 0.75]]]);
}

#[test]
fn a_line_is_cut_where_it_leaves_the_axes() {
    let figure = chart(unit(), unit(), Series::line("a", [[0.0, 0.0], [1.0, 4.0], [9.0, 9.0]]));
    assert_eq!(plots(&figure, "thick"), [[[0.0, 0.0], [0.25, 1.0]]]);
}

#[test]
fn zero_on_a_log_axis_leaves_a_gap() {
    let points = [[0.0, 1.0], [1.0, 2.0], [2.0, 0.0], [3.0, 4.0], [4.0, 8.0]];
    let line = plots(&chart(Axis::linear(""), Axis::log(""), Series::line("a", points)), "thick").concat();
    assert!(line[..2] == points[..2] && line[2][0].is_nan() && line[3..] == points[3..], "{line:?}");
}

#[test]
fn ticks_show_the_value_itself() {
    for (axis, expected) in [
        (Axis::log2("").range(1.0, 20.0), "1 2 4 8 16"),
        (Axis::log2("").range(1.0, 1.3), "1 1.05 1.1 1.15 1.2 1.25 1.3"),
        (Axis::log("").range(0.1, 10.0), "0.1 0.2 0.5 1 2 5 10"),
        (Axis::log("").range(1e-12, 1.0), "10^−12 10^−10 10^−8 10^−6 10^−4 10^−2 1"),
        (Axis::linear("").range(-0.3, 0.3), "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"),
        (Axis::linear("").range(0.0, 4e7), "0 10^7 2×10^7 3×10^7 4×10^7"),
    ] {
        assert_eq!(
            texts(&Figure::new(axis, unit()).to_svg()).join(" "),
            format!("{expected} 0 0.2 0.4 0.6 0.8 1")
        );
    }
}

#[test]
fn odd_data_give_finite_coordinates() {
    let values = [0.0, 1.0, 1.0 + f64::EPSILON, 5e-324, 1e-300, f64::MAX, f64::MIN, f64::NAN, f64::INFINITY];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        for (x, y) in
            [(Axis::linear(""), Axis::log("")), (Axis::log2("").range(a, b), Axis::linear("").range(a, b))]
        {
            let figure =
                chart(x, y, Series::steps("a", [[a, b], [b, a]])).series(Series::path("b", [[a, a], [b, b]]));
            let both = figure.to_svg() + &figure.to_pgfplots();
            assert!(!both.contains("NaN") && !both.contains("inf"), "{a:e} {b:e}: {both}");
        }
    }
}

#[test]
fn a_long_series_is_thinned_but_keeps_its_spike() {
    let points = (0..100_000).map(|k| [f64::from(k) / 1e5, if k == 54_321 { 0.9 } else { 0.1 }]);
    let line = plots(&chart(unit(), unit(), Series::line("a", points)), "thick").concat();
    assert!(line.len() < 5000 && line.contains(&[0.54321, 0.9]));
}

#[test]
fn contours_follow_level_curves() {
    let figure = Figure::contour([-1.0, 3.0], [-2.0, 1.0], |x, y| (x - 1.0).powi(2) + 4.0 * y * y);
    let points = plots(&figure, "thin").concat();
    let rings: Vec<_> = points.split(|point| point[0].is_nan()).collect();
    assert!(rings.len() >= 14);
    for ring in rings {
        let radius = |&[x, y]: &[f64; 2]| (x - 1.0).hypot(2.0 * y);
        assert!(ring.iter().all(|point| (radius(point) - radius(&ring[0])).abs() < 3e-3), "{ring:?}");
    }
    assert!(plots(&Figure::contour([0.0, 1.0], [0.0, 1.0], |_, _| f64::NAN), "thin").is_empty());
}

#[test]
fn names_stay_text_and_panels_share_no_ids() {
    let name = "<b>&\"a_b%";
    let figure = chart(unit(), unit(), Series::line(name, [[0.0, 0.0]])).title("\u{1}");
    let svg =
        String::from_utf8(Panels::new([figure.clone(), figure], 2).render(Format::Svg).unwrap()).unwrap();
    assert_eq!(texts(&svg).iter().filter(|text| *text == name).count(), 2);
    assert!(!svg.contains(" id=") && !svg.contains("<style"));
    assert_eq!(escape_latex("[\\x{~}]--é"), r"{[}\textbackslash{}x\{\textasciitilde{}\}]-{}-é");
}

#[test]
fn a_very_long_name_keeps_both_ends() {
    let name = format!("begin{}end", "x".repeat(5000));
    let texts = texts(&chart(unit(), unit(), Series::line(name, [])).to_svg());
    let legend = &texts[texts.len() - 3..];
    assert!(legend[0].starts_with("begin") && legend[2].ends_with("end") && legend.concat().len() < 250);
}

#[test]
fn a_dozen_series_differ_without_colour() {
    let mut figure = Figure::new(unit(), unit());
    figure.extend((0..12).map(|k| Series::line(k.to_string(), [])));
    let tex = figure.to_pgfplots();
    let keys = tex.lines().filter(|line| line.starts_with("\\addlegendimage"));
    let marks = keys.map(|key| (key.contains("fill=white"), key.rsplit("mark=").next()));
    assert_eq!(marks.collect::<std::collections::HashSet<_>>().len(), 12);
}

#[test]
#[cfg(feature = "render")]
fn png_and_pdf_draw_text_with_the_built_in_font() {
    let titled = |title| Figure::new(unit(), unit()).size(240, 240).title(title);
    let [a, b] = ["τ", "ρ"].map(|title| titled(title).render(Format::Png).unwrap());
    assert!(a.starts_with(b"\x89PNG") && a != b);
    let pdf = titled("τ").render(Format::Pdf).unwrap();
    assert!(pdf.starts_with(b"%PDF") && String::from_utf8_lossy(&pdf).contains("DejaVuSans"));
}
