//! Polylines in the unit square, which stands for the area inside the axes.

pub(crate) type Point = [f64; 2];
pub(crate) type Line = Vec<Point>;

/// Half a pixel of a default figure.
const RESOLUTION: f64 = 1.0 / 1100.0;
/// Keeps a line that runs along an edge inside in spite of rounding.
const EDGE: f64 = 1e-9;

pub(crate) fn inside(point: Point) -> bool {
    point.iter().all(|c| (-EDGE..=1.0 + EDGE).contains(c))
}

/// The parts of a line that lie in the unit square.
pub(crate) fn clip(line: &[Point]) -> Vec<Line> {
    let mut parts: Vec<Line> = Vec::new();
    for [from, to] in line.windows(2).filter_map(|pair| clip_segment(pair[0], pair[1])) {
        match parts.last_mut() {
            Some(part) if part.last() == Some(&from) => part.push(to),
            _ => parts.push(vec![from, to]),
        }
    }
    parts.iter_mut().for_each(Vec::dedup);
    parts
}

/// Liang and Barsky (1984).
fn clip_segment(from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, end) in from.into_iter().zip(to) {
        if start.max(end) < -EDGE || start.min(end) > 1.0 + EDGE {
            return None;
        }
        if (end - start).abs() > EDGE {
            let (a, b) = (-start / (end - start), (1.0 - start) / (end - start));
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    let at = |t: f64, end: Point| {
        if inside(end) { end } else { [0, 1].map(|k| (from[k] + t * (to[k] - from[k])).clamp(0.0, 1.0)) }
    };
    (enter <= leave).then(|| [at(enter, from), at(leave, to)])
}

/// Keeps the first, lowest, highest and last point of each run within one column of the page.
pub(crate) fn thin(line: &[Point]) -> Line {
    let column = |point: &Point| (point[0] / RESOLUTION).floor();
    let mut kept = Vec::new();
    for run in line.chunk_by(|a, b| column(a) == column(b)) {
        let by_height = |&a: &usize, &b: &usize| run[a][1].total_cmp(&run[b][1]);
        let (lowest, highest) = ((0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height));
        let mut chosen = [0, lowest.unwrap_or(0), highest.unwrap_or(0), run.len() - 1];
        chosen.sort_unstable();
        kept.extend(chosen.map(|k| run[k]));
    }
    kept.dedup();
    kept
}

/// Drops the points of a smooth curve that lie within the resolution of a chord (Douglas and Peucker, 1973).
pub(crate) fn simplify(line: &[Point]) -> Line {
    let [first, between @ .., last] = line else { return line.to_vec() };
    let (dx, dy) = (last[0] - first[0], last[1] - first[1]);
    let distance = |point: &Point| {
        let (px, py) = (point[0] - first[0], point[1] - first[1]);
        let t = ((px * dx + py * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        libm::hypot(px - t * dx, py - t * dy)
    };
    match between.iter().map(distance).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((k, farthest)) if farthest > RESOLUTION / 2.0 => {
            let mut kept = simplify(&line[..=k + 1]);
            kept.extend(&simplify(&line[k + 1..])[1..]);
            kept
        }
        _ => vec![*first, *last],
    }
}

/// The staircase that holds each height until the next point, with no needless corner.
pub(crate) fn staircase(points: &[Point]) -> Line {
    let mut stairs: Line = Vec::with_capacity(2 * points.len());
    for &[x, y] in points {
        let corner = stairs.last().map(|last| [x, last[1]]);
        for point in corner.into_iter().chain([[x, y]]) {
            match stairs.as_mut_slice() {
                [.., last] if *last == point => {}
                [.., a, b] if a[1] == b[1] && b[1] == point[1] => *b = point,
                _ => stairs.push(point),
            }
        }
    }
    stairs
}

/// The point of a line above `x`, at its first crossing from left to right.
pub(crate) fn crossing(line: &[Point], x: f64) -> Option<Point> {
    let pair = line.windows(2).find(|pair| pair[0][0] <= x && x < pair[1][0])?;
    let ([x0, y0], [x1, y1]) = (pair[0], pair[1]);
    Some([x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)])
}
