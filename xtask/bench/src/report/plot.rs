//! Overhead against size.

use cg_plot::{Axis, Figure, Panels, Series};
use cg_speed_peers::Family;

use super::{FLOOR, Results};
use crate::solvers::{Entrant, Library};

/// One panel for each family of methods that was measured.
pub(crate) fn plot(results: &Results) -> Option<Panels> {
    let families = [(Family::Cg, "Plain CG"), (Family::Stored, "With stored pairs")];
    let panels: Vec<Figure> =
        families.iter().filter_map(|&(family, title)| panel(results, family, title)).collect();
    let columns = panels.len();
    (columns > 0).then(|| Panels::new(panels, columns))
}

fn panel(results: &Results, family: Family, title: &str) -> Option<Figure> {
    let libraries = [Library::Nlcg, Library::Argmin, Library::Basin];
    let mut names = libraries.map(|library| Entrant::variants(library, family)[0].to_string()).to_vec();
    names.extend((family == Family::Cg).then(|| FLOOR.into()));
    let curves = names.into_iter().enumerate().filter_map(|(style, name)| {
        let own = results.overheads.iter().filter(|overhead| overhead.solver == name);
        let mut points: Vec<[f64; 2]> =
            own.map(|overhead| [overhead.n as f64, overhead.nanoseconds]).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        (!points.is_empty()).then(|| Series::line(name, points).style(style))
    });
    let mut curves = curves.peekable();
    curves.peek()?;
    let axes = Figure::new(Axis::log("variables"), Axis::log("ns per variable per iteration"));
    Some(curves.fold(axes.title(title).size(460, 360), Figure::series))
}
