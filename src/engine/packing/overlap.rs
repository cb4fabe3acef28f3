//! Moves nodes out from under each other, for forces that know nothing of sizes.

use std::cmp::Reverse;
use std::f64::consts::PI;

use rayon::prelude::*;

use crate::Positions;
use crate::engine::model::MOST_COVERED;
use crate::engine::support::{Random, SpatialIndex, distance, distance_to_box, square};
use crate::engine::system::System;

/// A drawing grows by this factor after this many rounds that left an overlap.
const GROWTH: f32 = 1.1;
const ROUNDS: usize = 12;
const MOST_GROWTHS: usize = 40;
/// Discs are pushed this much further than to a touch, so that the pushing ends.
const SLACK: f64 = 1.1;

/// This many of the most linked nodes are kept from hiding each other.
const HUBS: usize = 200;
/// As in a picture: the share of a drawing that its discs cover, and the most of its side that a
/// radius takes.
const COVERED: f64 = 0.075;
const LARGEST: f64 = 0.028;

/// Parts all discs of the nodes' sizes. With a fixed node the drawing cannot grow, and some may stay.
/// `needs_room` says that the forces have made none for them.
pub(crate) fn part_all_discs(
    positions: &mut Positions,
    system: System<'_>,
    needs_room: bool,
) -> bool {
    let nodes = shown(system);
    let radii: Vec<_> = nodes.iter().map(|&node| system.nodes[node].size.max(0.0)).collect();
    let can_grow = nodes.iter().all(|&node| !system.nodes[node].fixed);
    let covered = PI * radii.iter().map(|&radius| square(f64::from(radius))).sum::<f64>();
    let wanted = (covered / MOST_COVERED / area(positions, &nodes)).sqrt().clamp(1.0, 1e6) as f32;
    let mut growth = if needs_room { wanted } else { 1.0 };
    for _ in 0..if can_grow { MOST_GROWTHS } else { 1 } {
        if can_grow {
            positions.scale(growth);
        }
        if part(positions, system, &nodes, &radii) {
            break;
        }
        growth = GROWTH;
    }
    positions.keep_in_range();
    true
}

/// Hubs that share their neighbours are all drawn to the middle of them, harder than they repel.
/// This parts those of which one would hide the other's centre in a picture.
pub(crate) fn uncover_hubs(positions: &mut Positions, system: System<'_>) -> bool {
    let mut hubs = shown(system);
    let side = area(positions, &hubs).sqrt();
    let degree = |node: usize| system.csr.degree(node);
    if hubs.len() > HUBS {
        hubs.select_nth_unstable_by_key(HUBS, |&node| (Reverse(degree(node)), node));
        hubs.truncate(HUBS);
    }
    let share = |node| COVERED * degree(node) as f64 / system.csr.links.len().max(1) as f64;
    let radius = |node| (side * (share(node) / PI).sqrt().min(LARGEST)) as f32;
    let hides = |a, b| a != b && positions.distance(a, b) < f64::from(radius(a).max(radius(b)));
    let hidden: Vec<_> =
        hubs.iter().copied().filter(|&a| hubs.iter().any(|&b| hides(a, b))).collect();
    let radii: Vec<_> = hidden.iter().map(|&node| radius(node)).collect();
    part(positions, system, &hidden, &radii);
    !hidden.is_empty()
}

fn shown(system: System<'_>) -> Vec<usize> {
    (0..system.nodes.len()).filter(|&node| system.nodes[node].mass > 0.0).collect()
}

/// That of an even disc whose nodes lie as far from its centre as these do.
fn area(positions: &Positions, nodes: &[usize]) -> f64 {
    let centre = positions.centre_of(nodes.iter().copied());
    let squares = nodes.iter().map(|&node| square(distance(&positions[node], &centre)));
    (2.0 * PI * squares.sum::<f64>() / nodes.len().max(1) as f64).max(1e-12)
}

/// Pushes some discs apart for a few rounds, the smaller further. Says whether none overlap.
fn part(positions: &mut Positions, system: System<'_>, nodes: &[usize], radii: &[f32]) -> bool {
    let dimensions = positions.dimensions();
    for _ in 0..ROUNDS {
        let discs = Positions::trusted(
            dimensions,
            nodes.iter().flat_map(|&node| &positions[node]).copied().collect(),
        );
        let index = SpatialIndex::new(&discs, &|disc| radii[disc]);
        let push = |own: usize| {
            let radius = f64::from(radii[own]);
            let (mut sum, mut touched) = ([0.0; 3], 0.0f64);
            index.search(
                |bounds| distance_to_box(&discs[own], bounds) <= radius,
                |other| {
                    let apart = discs.distance(own, other);
                    let wanted = radius + f64::from(radii[other]);
                    if other != own && apart < wanted {
                        let mut random = Random::new((own * nodes.len() + other) as u64);
                        let share = f64::from(radii[other]) / wanted;
                        for (axis, sum) in sum.iter_mut().enumerate().take(dimensions) {
                            let offset = f64::from(discs[own][axis] - discs[other][axis]);
                            let heading =
                                if apart > 0.0 { offset / apart } else { random.signed().into() };
                            *sum += share * (SLACK * wanted - apart) * heading;
                        }
                        touched += 1.0;
                    }
                },
            );
            (touched > 0.0).then(|| sum.map(|x| (x / touched.sqrt()) as f32))
        };
        let is_free = |&own: &usize| !system.nodes[nodes[own]].fixed;
        let pushes = (0..nodes.len()).into_par_iter().filter(is_free);
        let pushes: Vec<_> = pushes.filter_map(|own| Some((nodes[own], push(own)?))).collect();
        if pushes.is_empty() {
            return true;
        }
        for (node, push) in pushes {
            positions.point_mut(node).iter_mut().zip(push).for_each(|(x, push)| *x += push);
        }
    }
    false
}
