//! A graph in an order that its rows have no say in, cut into its main body, its islands and its isolates.
//!
//! Regions are found and laid out in each part alone. So the same graph gives the same map however it
//! was listed, and nothing that lies beside the main body changes that.

use rayon::prelude::*;

use crate::engine::Part;
use crate::engine::support::{OnProgress, wide_fingerprint};
use crate::formats::network::{Network, normal_form};
use crate::{Graph, Result};

#[derive(Debug)]
pub struct Parts {
    /// All nodes: those of the main body, then those of the islands, and then the isolates.
    pub order: Vec<u32>,
    /// Those that have any nodes, of which the main body is the first.
    pub all: Vec<Part>,
    /// How many nodes have edges.
    pub linked: usize,
    /// Of the ids, the edges and their weights.
    pub digest: u64,
}

impl Parts {
    pub fn new(network: &Network, graph: &Graph, on_progress: OnProgress<'_>) -> Result<Self> {
        let (csr, nodes) = (&graph.csr, 0..graph.node_count());
        let key = |node| wide_fingerprint(&normal_form(network.id(node)));
        let keys: Vec<_> = nodes.clone().into_par_iter().map(key).collect();
        let of_row = |node: usize| {
            let of_tie = |(other, weight): (usize, f64)| {
                (keys[other] ^ weight.to_bits()).wrapping_mul(keys[node] | 1).rotate_left(32)
            };
            csr.ties(node).map(of_tie).fold(keys[node], u64::wrapping_add)
        };
        let digest = || nodes.into_par_iter().map(of_row).reduce(|| 0, u64::wrapping_add);
        let (order, digest) = rayon::join(|| csr.canonical_order(&keys), digest);
        let in_body = csr.components().main_body();
        let linked = order.partition_point(|&node| csr.degree(node as usize) > 0);
        let body = order[..linked].partition_point(|&node| in_body[node as usize]);
        let ranges = [0..body, body..linked, linked..order.len()];
        let ranges = ranges.into_iter().filter(|range| !range.is_empty() || order.is_empty());
        let all = ranges.map(|range| graph.part(&order[range]).by_clusters(on_progress));
        let all = all.collect::<Result<Vec<_>>>()?;
        let order = Vec::from_iter(all.iter().map(|part| &part.nodes[..])).concat();
        Ok(Self { order, all, linked, digest })
    }

    pub fn body(&self) -> &Part {
        &self.all[0]
    }

    pub fn islands(&self) -> Option<&Part> {
        self.all.get(1).filter(|part| part.graph.edge_count() > 0)
    }
}
