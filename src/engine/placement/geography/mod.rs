//! Where the communities of a small world lie, before they are opened.
//!
//! The hops between them say little there, and the model's own forces let their long links go. So
//! they are arranged by forces of their own.

mod discs;
mod forces;
pub(super) mod interiors;

use std::cmp::Reverse;
use std::f32::consts::{PI, TAU};

use glam::Vec2;

use self::discs::Discs;
pub(super) use self::discs::{PARTING, YIELD};
use super::coarsen::CoarseGraph;
use super::islands::SHORE;
use crate::engine::graph::Csr;
use crate::engine::support::Random;

/// A community with less than this share of all nodes takes no part, and follows its neighbours.
const SPECK: f32 = 1.0 / 3000.0;
/// Fewer communities than this all touch anyway.
const LEAST_ARRANGED: usize = 4;
/// More than this would take long to arrange, and cannot spread out by their own forces either.
pub(super) const CROWD: usize = 1000;
pub(super) const GOLDEN_ANGLE: f32 = 2.399_963;

/// Arranges the communities of each large component, with so much `room` for a node. `links` has the
/// weight between each two. Says whether there was any such component.
pub(super) fn arrange(
    level: &mut CoarseGraph,
    links: &Csr,
    room: f32,
    random: &mut Random,
) -> bool {
    let mass = |member: usize| level.nodes[member].mass;
    let least = SPECK * (0..level.nodes.len()).map(mass).sum::<f32>();
    let is_large: Vec<_> = (0..level.nodes.len()).map(|member| mass(member) >= least).collect();
    let members = level.csr.components().members();
    let indices = |members: &[u32]| Vec::from_iter(members.iter().map(|&member| member as usize));
    let mut components: Vec<_> = members.iter().map(indices).collect();
    components.sort_by_cached_key(|members| {
        Reverse(members.iter().map(|&member| mass(member) as u64).sum::<u64>())
    });
    let is_arranged = |members: &Vec<usize>| {
        (LEAST_ARRANGED..=CROWD)
            .contains(&members.iter().filter(|&&member| is_large[member]).count())
    };
    if !components.iter().any(is_arranged) {
        return false;
    }
    // The largest lies in the middle, and the others on a spiral round it until they are packed.
    let mut taken = 0f32;
    for (rank, members) in components.iter().enumerate() {
        let (sketched, radius) = disc_of(level, members, room);
        let out = if rank == 0 { 0.0 } else { SHORE * taken.sqrt() + radius };
        let centre = out * Vec2::from(libm::sincosf(GOLDEN_ANGLE * rank as f32));
        taken += radius * radius;
        for &member in members {
            level.put(member, centre + (level.place(member) - sketched).clamp_length_max(radius));
        }
        if is_arranged(members) {
            let (large, specks): (Vec<_>, Vec<_>) =
                members.iter().partition(|&&member| is_large[member]);
            let places = discs_of(level, links, &large).arrange(random);
            for (&member, place) in large.iter().zip(places) {
                level.put(member, centre + radius * Vec2::from(place));
            }
            place_specks(level, &large, specks, room, random);
        }
    }
    true
}

/// Spreads communities that are too many to arrange over an even disc. Their own forces would take
/// thousands of steps to push them out of a crowded middle.
pub(super) fn spread_evenly(level: &mut CoarseGraph, room: f32) {
    let all = Vec::from_iter(0..level.nodes.len());
    let (centre, _) = disc_of(level, &all, room);
    let out = |member: usize| level.place(member).distance_squared(centre).to_bits();
    let mut outwards = all;
    outwards.sort_by_key(|&member| out(member));
    // Each ring of an even disc has 2π more than the last. Within one, they keep the order of their bearings.
    let (mut rest, mut within) = (&mut outwards[..], 0.0);
    let mut ring_length = 0.0;
    while !rest.is_empty() {
        ring_length += TAU;
        let ring = rest.split_off_mut(..rest.len().min(ring_length as usize)).unwrap_or_default();
        let bearing = |member: usize| {
            let offset = level.place(member) - centre;
            libm::atan2f(offset.y, offset.x)
        };
        ring.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)));
        let mass: f32 = ring.iter().map(|&member| level.nodes[member].mass).sum();
        let (radius, mut before) = ((room * (within + mass / 2.0) / PI).sqrt(), 0.0);
        for &member in &*ring {
            let own = level.nodes[member].mass;
            let (sine, cosine) = libm::sincosf(TAU * (before + own / 2.0) / mass - PI);
            level.put(member, radius * Vec2::new(cosine, sine));
            before += own;
        }
        within += mass;
    }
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
            if let Ok(place) = members.binary_search(&other) {
                row[place] = weight;
            }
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
    // A speck may hang from another, so this goes on for as long as a round places any.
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
