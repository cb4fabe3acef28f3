//! Where the communities of a small world lie, before they are opened.
//!
//! The hops between them say little there, and the model's own forces let their long links go. So
//! they are arranged by forces of their own.

mod discs;
mod forces;
pub(super) mod interiors;

use std::f32::consts::PI;

use glam::Vec2;

use self::discs::Discs;
use super::coarsen::CoarseGraph;
use crate::graph::Csr;
use crate::support::Random;

/// A community with less than this share of all nodes takes no part, and follows its neighbours.
const SPECK: f32 = 1.0 / 3000.0;
/// Fewer communities than this all touch anyway.
const LEAST_ARRANGED: usize = 4;

/// Arranges the communities of each large component round its centre, with so much `room` for a node.
/// `links` has the weight between each two. Says whether there was any such component.
pub(super) fn arrange(
    level: &mut CoarseGraph,
    links: &Csr,
    room: f32,
    random: &mut Random,
) -> bool {
    let least = SPECK * level.nodes.iter().map(|node| node.mass).sum::<f32>();
    let components = level.csr.components().members();
    let mut has_arranged = false;
    for members in components.iter() {
        let members = Vec::from_iter(members.iter().map(|&member| member as usize));
        let (large, specks): (Vec<_>, Vec<_>) =
            members.iter().partition(|&&member| level.nodes[member].mass >= least);
        if large.len() < LEAST_ARRANGED {
            continue;
        }
        let (centre, radius) = disc_of(level, &members, room);
        for (&member, place) in large.iter().zip(discs_of(level, links, &large).arrange(random)) {
            level.put(member, centre + radius * Vec2::from(place));
        }
        place_specks(level, &large, specks, room, random);
        for others in components.iter().filter(|others| others[0] as usize != members[0]) {
            let others = Vec::from_iter(others.iter().map(|&other| other as usize));
            let (place, own_radius) = disc_of(level, &others, room);
            let overlap = (radius + own_radius - place.distance(centre)).max(0.0);
            let shift = overlap * (place - centre).normalize_or(Vec2::X);
            others.into_iter().for_each(|other| level.put(other, level.place(other) + shift));
        }
        has_arranged = true;
    }
    has_arranged
}

impl CoarseGraph {
    fn place(&self, node: usize) -> Vec2 {
        Vec2::from_slice(&self.positions[node])
    }

    fn put(&mut self, node: usize, place: Vec2) {
        place.write_to_slice(self.positions.point_mut(node));
    }
}

/// The centre of mass of some communities, and the radius that they need.
fn disc_of(level: &CoarseGraph, members: &[usize], room: f32) -> (Vec2, f32) {
    let mass: f32 = members.iter().map(|&member| level.nodes[member].mass).sum();
    let moments =
        members.iter().map(|&member| level.place(member) * (level.nodes[member].mass / mass));
    (moments.sum(), (room * mass / PI).sqrt())
}

/// `members` are in ascending order.
fn discs_of(level: &CoarseGraph, links: &Csr, members: &[usize]) -> Discs {
    let row = |&member: &usize| {
        let mut row = vec![0.0; members.len()];
        for (other, weight) in links.ties(member) {
            members.binary_search(&other).into_iter().for_each(|place| row[place] = weight);
        }
        row
    };
    let masses = members.iter().map(|&member| level.nodes[member].mass);
    Discs::new(masses, members.iter().map(row).collect())
}

/// Puts each on the border of the placed community that it is most linked to, facing its others.
fn place_specks(
    level: &mut CoarseGraph,
    placed: &[usize],
    mut specks: Vec<usize>,
    room: f32,
    random: &mut Random,
) {
    let mut is_placed = vec![false; level.nodes.len()];
    placed.iter().for_each(|&one| is_placed[one] = true);
    let mut waiting = usize::MAX;
    while specks.len() < std::mem::replace(&mut waiting, specks.len()) {
        specks.retain(|&speck| {
            let ties = Vec::from_iter(level.csr.ties(speck).filter(|tie| is_placed[tie.0]));
            let Some(&(host, _)) = ties.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
                return true;
            };
            let (centre, radius) = disc_of(level, &[host], room);
            let towards = |&(other, weight): &(usize, f64)| {
                (level.place(other) - centre).normalize_or_zero() * weight as f32
            };
            let heading = ties
                .iter()
                .filter(|tie| tie.0 != host)
                .map(towards)
                .sum::<Vec2>()
                .normalize_or_zero();
            let heading = heading + Vec2::new(random.signed(), random.signed()) / 2.0;
            level.put(speck, centre + radius * heading.normalize_or_zero());
            is_placed[speck] = true;
            false
        });
    }
}
