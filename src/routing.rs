//! Bends edges round the nodes that they would cross.
//!
//! Such an edge is split by three bend points, which the spring embedder then moves: they are
//! held by logarithmic springs and repelled by the real nodes, which stay where they are.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use glam::Vec2;
use rayon::prelude::*;

use crate::engine::check_count;
use crate::engine::support::{OnProgress, Random, SpatialIndex, unless_cancelled};
use crate::{Error, Graph, Positions, Result, Spring};

/// A node repels a route out to this many times its radius.
const BERTH: f32 = 1.6;
const MAX_ROUNDS: usize = 80;
/// An edge that still crosses a node is tried again from another start, this often at most...
const MAX_ATTEMPTS: usize = 60;
/// ...and less often if the attempts of all edges would exceed this.
const ALL_ATTEMPTS: usize = 100_000;
/// This many edges are routed between two chances to cancel.
const BATCH: usize = 1024;

/// From one node through three bends to another.
type Route = [Vec2; 5];
/// The two nodes of an edge.
type Ends = (usize, usize);

/// The bend points of the edges that would otherwise cross a node.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bends {
    /// By the pair of nodes, lower number first.
    points: BTreeMap<(u32, u32), [[f32; 2]; 3]>,
    straight_crossings: usize,
    crossings: usize,
}

impl Bends {
    /// Routes the edges of a drawing in two dimensions, with the graph's sizes as the nodes' radii.
    ///
    /// ```
    /// use forcemap::{Bends, Graph, Positions};
    ///
    /// let graph = Graph::builder().nodes(3).edges([(0, 2)]).build()?;
    /// let in_a_row = Positions::new(2, vec![0.0, 0.0, 5.0, 0.0, 10.0, 0.0])?;
    /// let bends = Bends::route(&graph, &in_a_row)?;
    /// assert!(bends.get(0, 2).is_some() && bends.crossings() == 0);
    /// # Ok::<(), forcemap::Error>(())
    /// ```
    pub fn route(graph: &Graph, positions: &Positions) -> Result<Self> {
        Self::route_with(graph, positions, &mut || ControlFlow::Continue(()))
    }

    pub(crate) fn route_with(
        graph: &Graph,
        positions: &Positions,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        check_count("positions", positions.len(), graph.node_count())?;
        if positions.dimensions() != 2 {
            return Err(Error::Unsupported("edges can only be routed in two dimensions".into()));
        }
        let index = SpatialIndex::new(positions, &|node| BERTH * graph.traits_of(node).size);
        let router = Router { graph, positions, index };
        let pairs: Vec<_> = graph.csr.pairs().collect();
        let straight = |(a, b)| router.crossings((a, b), &[router.centre(a), router.centre(b)]);
        let mut crossed = Vec::new();
        for batch in pairs.chunks(16 * BATCH) {
            unless_cancelled(on_progress())?;
            let counts = batch.par_iter().map(|&ends| (ends, straight(ends)));
            crossed.par_extend(counts.filter(|&(_, count)| count > 0));
        }
        let attempts = (ALL_ATTEMPTS / crossed.len().max(1)).clamp(1, MAX_ATTEMPTS);
        let mut bends = Self::default();
        for batch in crossed.chunks(BATCH) {
            unless_cancelled(on_progress())?;
            let best = |&(ends, count): &(Ends, usize)| router.best_route(ends, count, attempts);
            let routes: Vec<_> = batch.par_iter().map(best).collect();
            for (&((a, b), before), (after, route)) in batch.iter().zip(routes) {
                bends.points.insert((a as u32, b as u32), [1, 2, 3].map(|at| route[at].into()));
                bends.straight_crossings += before;
                bends.crossings += after;
            }
        }
        Ok(bends)
    }

    /// The bends of the edge between two nodes, in order from `source`, or `None` if it is straight.
    pub fn get(&self, source: u32, target: u32) -> Option<[[f32; 2]; 3]> {
        let [a, b, c] = *self.points.get(&(source.min(target), source.max(target)))?;
        Some(if source < target { [a, b, c] } else { [c, b, a] })
    }

    /// Each bent pair of nodes, lower number first, with its bends in that order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = ((u32, u32), [[f32; 2]; 3])> {
        self.points.iter().map(|(&ends, &points)| (ends, points))
    }

    /// Whether all edges are straight.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// How often a straight edge would cross a node that is not one of its ends.
    pub fn straight_crossings(&self) -> usize {
        self.straight_crossings
    }

    /// How often an edge still does.
    pub fn crossings(&self) -> usize {
        self.crossings
    }
}

struct Router<'a> {
    graph: &'a Graph,
    positions: &'a Positions,
    index: SpatialIndex<'a>,
}

/// A node near a segment.
struct Obstacle {
    node: usize,
    radius: f32,
    /// How far along the segment its nearest point is, from 0 to 1.
    along: f32,
    /// From the node's centre to that point.
    offset: Vec2,
}

impl Router<'_> {
    fn centre(&self, node: usize) -> Vec2 {
        Vec2::from_slice(&self.positions[node])
    }

    /// Visits the nodes other than `ends` that are within their berth of a segment.
    fn obstacles(&self, ends: Ends, from: Vec2, to: Vec2, mut visit: impl FnMut(Obstacle)) {
        let (span, low, high) = (to - from, from.min(to), from.max(to));
        let may_hold = |bounds: &[[f32; 2]]| {
            let least = Vec2::new(bounds[0][0], bounds[1][0]);
            let most = Vec2::new(bounds[0][1], bounds[1][1]);
            let straddles = span.perp_dot((least + most) / 2.0 - from).abs()
                <= span.perp().abs().dot(most - least) / 2.0;
            straddles && least.cmple(high).all() && most.cmpge(low).all()
        };
        self.index.search(may_hold, |node| {
            let (centre, radius) = (self.centre(node), self.graph.traits_of(node).size);
            let along = ((centre - from).dot(span) / span.length_squared().max(f32::MIN_POSITIVE))
                .clamp(0.0, 1.0);
            let offset = from + along * span - centre;
            if node != ends.0 && node != ends.1 && offset.length() < BERTH * radius {
                visit(Obstacle { node, radius, along, offset });
            }
        });
    }

    fn crossings(&self, ends: Ends, line: &[Vec2]) -> usize {
        let mut crossed = Vec::new();
        for segment in line.windows(2) {
            self.obstacles(ends, segment[0], segment[1], |near| {
                crossed.extend((near.offset.length() < near.radius).then_some(near.node))
            });
        }
        crossed.sort_unstable();
        crossed.dedup();
        crossed.len()
    }

    /// The first start is the straight line, and later ones stray ever further from it.
    fn best_route(&self, ends: Ends, straight_crossings: usize, attempts: usize) -> (usize, Route) {
        let (from, to) = (self.centre(ends.0), self.centre(ends.1));
        let straight: Route = std::array::from_fn(|at| from.lerp(to, at as f32 / 4.0));
        let mut best = (straight_crossings, straight);
        let mut random = Random::new((ends.0 as u64) << 32 | ends.1 as u64);
        for attempt in 0..attempts {
            let mut route = straight;
            let reach = 0.6 * (attempt as f32 / MAX_ATTEMPTS as f32).sqrt();
            let arc = reach * random.signed();
            for point in &mut route[1..4] {
                *point += (to - from).perp() * (arc + 0.3 * reach * random.signed())
                    + (to - from) * 0.5 * reach * random.signed();
            }
            self.relax(ends, &mut route, &mut random);
            let crossings = self.crossings(ends, &route);
            if crossings < best.0 && route.iter().all(|point| point.is_finite()) {
                best = (crossings, route);
            }
            if best.0 == 0 {
                break;
            }
        }
        best
    }

    fn relax(&self, ends: Ends, route: &mut Route, random: &mut Random) {
        let rest = route[0].distance(route[4]) / 4.0;
        let edge_length = (rest / 4.0).max(1e-3);
        let spring = Spring { edge_length, rotation_damping: rest / 200.0, ..Spring::default() };
        let spring = spring.local_temperature();
        let (mut heats, mut impulses) = ([spring.first_heat(); 5], [Vec2::ZERO; 5]);
        for _ in 0..MAX_ROUNDS {
            let mut forces = [Vec2::ZERO; 5];
            for at in 0..4 {
                let span = route[at + 1] - route[at];
                // A rest length of half the straight one keeps the route taut.
                let stretch = (2.0 * span.length() / rest).max(1e-3);
                let pull = span.normalize_or_zero() * libm::logf(stretch);
                forces[at] += pull;
                forces[at + 1] -= pull;
                self.obstacles(ends, route[at], route[at + 1], |near| {
                    // Inverse-square, less its value at the berth, and shared by the segment's ends.
                    let distance = near.offset.length().max(near.radius / 2.0);
                    let closeness = BERTH * near.radius / distance;
                    let away =
                        near.offset.try_normalize().unwrap_or(span.perp().normalize_or_zero());
                    let push = away * 2.0 * (closeness * closeness - 1.0);
                    forces[at] += push * (1.0 - near.along);
                    forces[at + 1] += push * near.along;
                });
            }
            for at in 1..4 {
                let noise = Vec2::new(random.signed(), random.signed());
                let shake = noise * 0.1 * heats[at].temperature / spring.edge_length;
                let impulse = (forces[at] + shake).normalize_or_zero();
                route[at] += impulse * heats[at].temperature;
                let [before, now] = [impulses[at], impulse].map(|flat| flat.extend(0.0).into());
                spring.temper(&mut heats[at], before, now);
                impulses[at] = impulse;
            }
            if heats[1..4].iter().all(|heat| heat.temperature < 0.01 * spring.edge_length) {
                break;
            }
        }
    }
}
