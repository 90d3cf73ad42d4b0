//! The findings in one sentence.

use super::{Novelty, Performance, Soundness, Standing};

/// `a`, `a and b`, `a, b and c`.
fn list<T: AsRef<str>>(items: &[T]) -> String {
    match items.iter().map(T::as_ref).collect::<Vec<_>>().split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

pub(super) fn sentence(novelty: &Novelty, soundness: &Soundness, performance: &Performance) -> String {
    if soundness.undefined_steps == soundness.steps {
        return "The formula was NaN or infinite at every step, so its runs are those of steepest descent."
            .into();
    }
    let same = [&novelty.identical_to[..], &novelty.identical_with_parameters].concat();
    let near: Vec<&str> = novelty.near_misses.iter().map(|miss| miss.method.as_str()).collect();
    let identity = if !same.is_empty() {
        format!("is not new, being the same as {}", list(&same))
    } else if !novelty.equal_along_own_runs.is_empty() {
        format!("is new on paper but took the same steps as {}", list(&novelty.equal_along_own_runs))
    } else if !near.is_empty() {
        format!("is a slight variant of {}", list(&near))
    } else {
        "is not in the catalogue".to_owned()
    };
    let faults = [
        (soundness.undefined_steps > 0, "is sometimes undefined"),
        (soundness.descent.can_point_uphill, "can point uphill"),
    ];
    let faults: Vec<&str> = faults.into_iter().filter_map(|(has, words)| has.then_some(words)).collect();
    let faults = if faults.is_empty() { String::new() } else { format!("; it {}", list(&faults)) };

    let against = |(standing, words): (Standing, &str)| {
        let rivals = performance.rivals.iter().filter(|rival| rival.standing == standing);
        let names: Vec<&str> =
            rivals.map(|rival| if rival.name == "default" { "the default" } else { &rival.name }).collect();
        (!names.is_empty()).then(|| format!("{words} {}", list(&names)))
    };
    let standings = [
        (Standing::Better, "better than"),
        (Standing::Level, "not measurably different from"),
        (Standing::Mixed, "a trade of cost for reliability against"),
        (Standing::Worse, "worse than"),
    ];
    let standings: Vec<String> = standings.into_iter().filter_map(against).collect();
    format!("The formula {identity}{faults}; on these problems it is {}.", standings.join(", and "))
}
