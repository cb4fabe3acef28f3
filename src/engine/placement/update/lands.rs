//! Gives each community of an earlier drawing the room that it needs now.

use std::f32::consts::PI;

use crate::Positions;
use crate::engine::graph::{Partition, Start};
use crate::engine::model::Rules;
use crate::engine::placement::geography::{CROWD, PARTING, YIELD};
use crate::engine::support::{distance, median, square};

/// Half of a community's members start within this share of its radius.
const HUDDLE: f64 = 0.4;
/// Communities that lay on one spot would otherwise fly apart.
const MOST_ENLARGED: f64 = 10.0;

/// Where the communities lie, as discs.
pub(super) struct Lands {
    centres: Positions,
    radii: Vec<f32>,
    /// Which of them have a member with a place.
    is_placed: Vec<bool>,
    typical_edge: f32,
}

impl Lands {
    /// A community lies where its native members do, if it has any.
    pub fn new(
        start: &Start,
        communities: &Partition,
        is_native: impl Fn(usize) -> bool,
        rules: &Rules,
    ) -> Self {
        let room = rules.room();
        let mut centres = Positions::zeros(start.positions.dimensions(), communities.count);
        let mut is_placed = Vec::new();
        for (community, members) in communities.members().iter().enumerate() {
            let placed = placed_among(members, &start.placed);
            let has_natives = placed.clone().any(&is_native);
            let natives = placed.filter(|&node| !has_natives || is_native(node));
            let centre = start.positions.median_of(natives);
            is_placed.push(centre.is_some());
            if let Some(centre) = centre {
                centres.point_mut(community).copy_from_slice(&centre);
            }
        }
        let radii = communities.sizes().into_iter().map(|size| (room * size as f32 / PI).sqrt());
        Self { centres, radii: radii.collect(), is_placed, typical_edge: rules.typical_edge }
    }

    /// How far a point is from a community's centre. A tiny one counts as an edge wide.
    pub fn radii_away(&self, community: usize, point: &[f32]) -> f64 {
        distance(point, &self.centres[community])
            / f64::from(self.radii[community] + self.typical_edge)
    }

    /// Moves the communities apart, and draws each together, so that it claims one piece of land as it
    /// spreads again. `upheaval` is the share of the way that they go.
    pub fn make_room(mut self, start: &mut Start, communities: &Partition, upheaval: f32) {
        let before = self.centres.clone();
        self.spread();
        self.part();
        for (community, members) in communities.members().iter().enumerate() {
            let placed = placed_among(members, &start.placed);
            let (from, to) = (&before[community], &self.centres[community]);
            let spread = median(placed.clone().map(|node| distance(&start.positions[node], from)));
            let scale =
                (HUDDLE * f64::from(self.radii[community]) / spread.unwrap_or(0.0)).min(1.0) as f32;
            let scale = 1.0 + upheaval * (scale - 1.0);
            for node in placed {
                for (axis, x) in start.positions.point_mut(node).iter_mut().enumerate() {
                    *x =
                        from[axis] + upheaval * (to[axis] - from[axis]) + scale * (*x - from[axis]);
                }
            }
        }
    }

    fn placed(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.radii.len()).filter(|&community| self.is_placed[community])
    }

    /// Enlarges the arrangement if it is tighter than that of an even disc, which a new map starts from.
    fn spread(&mut self) {
        let area = |community: usize| f64::from(square(self.radii[community]));
        let whole: f64 = self.placed().map(area).sum();
        let mean = |of: &dyn Fn(usize) -> f64| {
            self.placed().map(|own| area(own) * of(own)).sum::<f64>() / whole
        };
        let along = |axis: usize| mean(&|own| self.centres[own][axis].into()) as f32;
        let middle = Vec::from_iter((0..self.centres.dimensions()).map(along));
        let between = mean(&|own| square(distance(&self.centres[own], &middle)));
        let wanted = (whole - mean(&area)) / 2.0;
        if between > 0.0 && wanted > between {
            self.centres.rescale_from(&middle, (wanted / between).sqrt().min(MOST_ENLARGED));
        }
    }

    /// Pushes overlapping discs apart, the smaller further.
    fn part(&mut self) {
        let mut largest = Vec::from_iter(self.placed());
        largest.sort_by(|&a, &b| self.radii[b].total_cmp(&self.radii[a]));
        largest.truncate(CROWD);
        for _ in 0..PARTING {
            for (rank, &small) in largest.iter().enumerate() {
                for &large in &largest[..rank] {
                    let wanted = (1.0 - YIELD) * (self.radii[small] + self.radii[large]);
                    // One axis rules out most pairs.
                    if (self.centres[small][0] - self.centres[large][0]).abs() >= wanted {
                        continue;
                    }
                    let apart = self.centres.distance(small, large).max(1e-9) as f32;
                    let lack = (wanted / apart - 1.0).max(0.0);
                    let share = 1.0 / (1.0 + square(self.radii[small] / self.radii[large]));
                    for axis in 0..self.centres.dimensions() {
                        let push =
                            lack / 2.0 * (self.centres[small][axis] - self.centres[large][axis]);
                        self.centres.point_mut(small)[axis] += share * push;
                        self.centres.point_mut(large)[axis] -= (1.0 - share) * push;
                    }
                }
            }
        }
    }
}

fn placed_among(members: &[u32], placed: &[bool]) -> impl Iterator<Item = usize> + Clone {
    members.iter().map(|&node| node as usize).filter(|&node| placed[node])
}
