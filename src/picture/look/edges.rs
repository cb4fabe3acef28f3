//! The edges to draw: one line for each linked pair, with its arrows and its width.

use glam::Vec2;
use rayon::prelude::*;

use super::conventions::ARROW;
use crate::Graph;
use crate::engine::support::{GRAIN, concat, hash, median};
use crate::formats::network::Network;
use crate::picture::Style;

/// A line is from a half to six times as wide as that of the median weight.
const WIDTHS: [f32; 2] = [0.5, 6.0];

/// Of more edges than this, a fair sample is drawn.
pub const MAX_EDGES: usize = 20_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Edges {
    /// The number of edges that the graph has.
    pub in_graph: usize,
    /// In rising order, each with its lower node first.
    pub pairs: Vec<[u32; 2]>,
    /// For each pair, whether an edge points at each of its ends. Empty if none is to be shown.
    pub heads: Vec<[bool; 2]>,
    /// For each pair, the weight of both its directions. Empty if the widths are not to show it.
    pub weights: Vec<f32>,
    usual_weight: f32,
}

impl Edges {
    pub fn new(network: &Network, graph: &Graph, style: &Style) -> Self {
        let csr = &graph.csr;
        let nodes = csr.node_count();
        let stride = csr.edge_count().div_ceil(MAX_EDGES) as u32;
        let is_kept = |&[a, b]: &[u32; 2]| stride == 1 || hash(a ^ hash(b)).is_multiple_of(stride);
        let runs = (0..nodes).into_par_iter().step_by(GRAIN).map(|first| {
            let mut pairs = Vec::new();
            for low in first..nodes.min(first + GRAIN) {
                let higher = csr.neighbors(low).filter(|&high| high > low);
                pairs.extend(higher.map(|high| [low as u32, high as u32]).filter(is_kept));
            }
            pairs
        });
        let pairs = concat(runs.collect());
        let place = |a: u32, b: u32| pairs.binary_search(&[a.min(b), a.max(b)]).ok();
        let (mut heads, mut weights) = (Vec::new(), Vec::new());
        if style.arrows && !graph.is_undirected() {
            heads.resize(pairs.len(), [false; 2]);
            for (source, target) in network.directed_edges() {
                if let Some(pair) = place(source, target) {
                    heads[pair][usize::from(source < target)] = true;
                }
            }
        }
        if style.edge_widths {
            weights.resize(pairs.len(), 0f32);
            for edge in graph.edges() {
                if let Some(pair) = place(edge.source, edge.target) {
                    weights[pair] = (weights[pair] + edge.weight).min(f32::MAX);
                }
            }
        }
        let positive = weights.iter().filter(|&&weight| weight > 0.0).map(|&weight| weight.into());
        let usual_weight = median(positive).unwrap_or(1.0) as f32;
        Self { in_graph: csr.edge_count(), pairs, heads, weights, usual_weight }
    }

    /// A pair's width, as a multiple of the usual one.
    pub fn width(&self, pair: usize) -> f32 {
        let width = |weight: &f32| (weight / self.usual_weight).sqrt().clamp(WIDTHS[0], WIDTHS[1]);
        self.weights.get(pair).map_or(1.0, width)
    }

    pub fn heads(&self, pair: usize) -> [bool; 2] {
        self.heads.get(pair).copied().unwrap_or_default()
    }
}

/// The corners of an arrowhead on a line `from` a point, with its tip on the rim of a disc. There
/// is none if the line is too short for it.
pub(crate) fn arrowhead(from: Vec2, centre: Vec2, radius: f32, length: f32) -> Option<[Vec2; 3]> {
    let back = (from - centre).try_normalize()?;
    let (tip, wing) = (centre + back * radius, back.perp() * ARROW.wing * length);
    let base = tip + back * length;
    (from.distance(centre) > radius + 1.5 * length).then_some([tip, base + wing, base - wing])
}
