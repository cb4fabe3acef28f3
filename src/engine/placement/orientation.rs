//! Turns and flips a map by a rule that depends on the graph alone.
//!
//! The side that is near the best-linked node faces west, and the side that is near two remote
//! landmarks faces north. Each side is found from the hops to all nodes, so it is steady even where
//! the landmark's own place is not.

use std::cmp::Reverse;

use glam::{DMat2, DVec2};

use super::scatter::SAMPLE;
use crate::Positions;
use crate::engine::graph::Csr;
use crate::engine::support::{in_plane, square};

/// The mean cosine between the nodes' bearings in two drawings, below which they are unrelated.
const LEAST_LIKENESS: f64 = 0.1;
/// The second landmark is the most remote of the best-linked nodes, which are one in this many.
const NODES_PER_HUB: usize = 300;
const LEAST_HUBS: usize = 20;
/// How much the order of the nodes counts beside the hops. It decides where a graph is symmetric.
const ORDER: f64 = 0.2;
/// The turns that are tried in a quarter of a circle.
const TURNS: usize = 90;
/// A map is squared up with the page if that brings its box down to this share.
const BOXY: f64 = 0.85;
/// It lies on its long side if the other is under this share of that.
const LONG: f64 = 0.8;

/// Maps a position to the oriented one.
pub(super) fn orientation(csr: &Csr, positions: &Positions) -> DMat2 {
    let members = csr.components().members();
    let Some(body) = members.of_largest().filter(|body| body.len() > 2) else {
        return DMat2::IDENTITY;
    };
    let body = Vec::from_iter(body.iter().map(|&node| node as usize));
    let sample = Vec::from_iter(body.iter().copied().step_by(body.len().div_ceil(SAMPLE)));
    let points = Vec::from_iter(sample.iter().map(|&node| in_plane(&positions[node])));
    let toward = |hops: &[u32]| -slope(&points, sample.iter().map(|&node| hops[node].into()));

    let mut hubs = body.clone();
    let count = (body.len() / NODES_PER_HUB).max(LEAST_HUBS).min(body.len());
    let rank = |&node: &usize| (Reverse(csr.degree(node)), node);
    hubs.select_nth_unstable_by_key(count - 1, rank);
    hubs.truncate(count);
    hubs.sort_unstable_by_key(rank);
    let hops = csr.hops_from(vec![hubs[0]]);
    let remote = |nodes: &[usize]| {
        nodes.iter().copied().min_by_key(|&node| Reverse(hops[node])).unwrap_or(0)
    };
    let (far_hub, far_node) =
        rayon::join(|| csr.hops_from(vec![remote(&hubs)]), || csr.hops_from(vec![remote(&body)]));

    let early = -slope(&points, sample.iter().map(|&node| node as f64));
    let east = squared_up(&points, -(toward(&hops) + ORDER * early).normalize_or(DVec2::X));
    // Cubes let the clearest of them decide.
    let leanings = [toward(&far_hub), toward(&far_node) / 2.0, ORDER * early]
        .map(|side| side.dot(east.perp()));
    let is_upright = leanings.iter().map(|&leaning| leaning * square(leaning)).sum::<f64>() >= 0.0;
    DMat2::from_cols(east, if is_upright { east.perp() } else { -east.perp() }).transpose()
}

/// The turn or flip that brings the first two axes of a drawing nearest to those of another, unless
/// the two have too little in common.
pub(crate) fn likeness(
    csr: &Csr,
    new: &Positions,
    old: &Positions,
    is_in_old: impl Fn(usize) -> bool,
) -> Option<DMat2> {
    let in_body = csr.components().main_body();
    let body = Vec::from_iter(
        (0..new.len()).filter(|&node| in_body[node] && csr.degree(node) > 0 && is_in_old(node)),
    );
    let sample = body.iter().copied().step_by(body.len().div_ceil(SAMPLE).max(1));
    // Directions alone count, since one model's far rim would outweigh all else.
    let bearings = |positions: &Positions| {
        let centre = in_plane(&positions.centre_of(sample.clone()));
        Vec::from_iter(
            sample.clone().map(|node| (in_plane(&positions[node]) - centre).normalize_or_zero()),
        )
    };
    let (from, to) = (bearings(new), bearings(old));
    let fit = |flip: DMat2| {
        let turns = from
            .iter()
            .zip(&to)
            .map(|(&from, &to)| DVec2::new((flip * from).dot(to), (flip * from).perp_dot(to)));
        (turns.sum::<DVec2>() / from.len() as f64, flip)
    };
    let [plain, flipped] = [1.0, -1.0].map(|sign| fit(DMat2::from_diagonal(DVec2::new(1.0, sign))));
    let (turn, flip) = if plain.0.length() >= flipped.0.length() { plain } else { flipped };
    let along = turn.try_normalize().filter(|_| turn.length() > LEAST_LIKENESS)?;
    Some(DMat2::from_cols(along, along.perp()) * flip)
}

/// Turns the first two axes.
pub(crate) fn turn(positions: &mut Positions, orientation: DMat2) {
    let dimensions = positions.dimensions();
    for coordinates in positions.as_mut_slice().chunks_mut(dimensions) {
        (orientation * in_plane(coordinates)).as_vec2().write_to_slice(coordinates);
    }
}

/// The direction in which some values rise, the longer the more steadily they do.
fn slope(points: &[DVec2], values: impl Iterator<Item = f64> + Clone) -> DVec2 {
    let mean = values.clone().sum::<f64>() / points.len() as f64;
    let spread = values.clone().map(|value| square(value - mean)).sum::<f64>().sqrt();
    points.iter().zip(values).map(|(point, value)| *point * (value - mean)).sum::<DVec2>()
        / spread.max(1e-9)
}

/// The nearest direction to `east` along which a long or angular shape fills a page.
fn squared_up(points: &[DVec2], east: DVec2) -> DVec2 {
    let width = |axis: DVec2| {
        let along = points.iter().map(|point| point.dot(axis));
        along.clone().fold(f64::MIN, f64::max) - along.fold(f64::MAX, f64::min)
    };
    let aspect = |sides: DVec2| sides.min_element() / sides.max_element();
    let boxes = (0..TURNS).map(|turn| {
        let (sine, cosine) = libm::sincos(std::f64::consts::FRAC_PI_2 * turn as f64 / TURNS as f64);
        let axis = DVec2::new(cosine, sine);
        (axis, DVec2::new(width(axis), width(axis.perp())))
    });
    let mut boxes = Vec::from_iter(boxes);
    boxes.sort_by(|a, b| a.1.element_product().total_cmp(&b.1.element_product()));
    let ((axis, sides), (_, loosest)) = (boxes[0], boxes[TURNS - 1]);
    let (slimmest, slim_sides) = boxes
        .iter()
        .copied()
        .min_by(|a, b| aspect(a.1).total_cmp(&aspect(b.1)))
        .unwrap_or(boxes[0]);
    let long_side = |axis: DVec2, sides: DVec2| if sides.x > sides.y { axis } else { axis.perp() };
    let is_boxy = sides.element_product() <= BOXY * loosest.element_product();
    let axis = if !is_boxy && aspect(slim_sides) >= LONG {
        return east;
    } else if !is_boxy {
        long_side(slimmest, slim_sides)
    } else if aspect(sides) < LONG {
        long_side(axis, sides)
    } else if axis.dot(east).abs() > axis.perp().dot(east).abs() {
        axis
    } else {
        axis.perp()
    };
    axis * axis.dot(east).signum()
}
