//! The scale and the centre that fixed nodes give a drawing.

use std::collections::VecDeque;

use super::System;
use crate::{MAX_DIMENSIONS, Positions};

/// Fitted forces would by themselves give an edge this share of the room between fixed nodes.
/// The paths between those are then taut, and do not bulge out.
const TAUTNESS: f32 = 0.2;
/// With less room for an edge than this share of its natural length, free nodes land far outside.
const CRAMPED: f32 = 0.6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Anchors {
    pub centre: [f32; MAX_DIMENSIONS],
    /// The distance between neighbouring fixed nodes, over the edges on the path between them.
    room_per_edge: f32,
    /// Whether any such path leads through a free node.
    hold_free_nodes: bool,
}

impl Anchors {
    /// `None` unless two fixed nodes are placed and lie apart.
    pub fn of(
        system: System<'_>,
        positions: &Positions,
        is_placed: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let is_pin = |&node: &usize| {
            system.nodes[node].fixed && system.nodes[node].mass > 0.0 && is_placed(node)
        };
        let pins: Vec<_> = (0..system.nodes.len()).filter(is_pin).collect();
        let first = *pins.first()?;
        let centre = positions.centre_of(pins.iter().copied());

        // One search from all pins at once finds each node's nearest, and the hops to it.
        let mut nearest = vec![None; system.nodes.len()];
        pins.iter().for_each(|&pin| nearest[pin] = Some((pin, 0)));
        let mut queue = VecDeque::from(pins.clone());
        let (mut distance, mut edges) = (0.0, 0u64);
        while let Some(node) = queue.pop_front() {
            let (pin, hops) = nearest[node]?;
            for neighbor in system.csr.neighbors(node) {
                match nearest[neighbor] {
                    None => {
                        nearest[neighbor] = Some((pin, hops + 1));
                        queue.push_back(neighbor);
                    }
                    Some((other, more)) if other != pin && hops + more > 0 => {
                        distance += positions.distance(pin, other);
                        edges += hops + 1 + more;
                    }
                    Some(_) => {}
                }
            }
        }
        let hold_free_nodes = distance > 0.0;
        let room_per_edge = if hold_free_nodes {
            (distance / edges as f64) as f32
        } else {
            let spread: f64 = pins.iter().map(|&pin| positions.distance(pin, first)).sum();
            (spread / pins.len() as f64 / (pins.len() as f64).sqrt()) as f32
        };
        (room_per_edge > 0.0).then_some(Self { centre, room_per_edge, hold_free_nodes })
    }

    /// The unit of length that fits forces whose edges are naturally this long.
    pub fn unit_for(self, typical_edge: f32) -> f32 {
        (TAUTNESS * self.room_per_edge / typical_edge).clamp(1e-7, 1e7)
    }

    pub fn are_too_close_for(self, typical_edge: f32) -> bool {
        self.hold_free_nodes && self.room_per_edge < CRAMPED * typical_edge
    }
}
