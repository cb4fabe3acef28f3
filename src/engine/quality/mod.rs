//! Measures of how good a drawing is: exact on small graphs, and sampled on large ones.

mod adjacency;
mod clutter;
mod hops;
mod regions;

use rayon::prelude::*;

use crate::engine::limits::check_count;
use crate::engine::support::{Random, SpatialIndex};
use crate::{Edge, Error, Graph, Positions, Result};

/// Up to this many nodes, all distances between them are taken.
const EXACT_DISTANCES: usize = 5000;
const SAMPLED_PAIRS: usize = 2_000_000;
/// The most nodes whose neighbourhoods are looked at.
const SAMPLED_NEIGHBORHOODS: usize = 100_000;

/// Measures one drawing of a graph. Weights play no part.
///
/// A measure is `None` where it is not defined, as with no edges or all nodes on one spot.
///
/// ```
/// use forcemap::{Graph, Positions, Quality};
///
/// let path = Graph::from_edges([(0, 1), (1, 2)])?;
/// let line = Positions::new(2, vec![0.0, 0.0, 1.0, 0.0, 2.0, 0.0])?;
/// assert_eq!(Quality::new(&path, &line)?.stress(), Some(0.0));
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Quality<'a> {
    graph: &'a Graph,
    positions: &'a Positions,
    seed: u64,
    regions: Option<&'a [u32]>,
}

impl<'a> Quality<'a> {
    /// Needs one position for each node.
    pub fn new(graph: &'a Graph, positions: &'a Positions) -> Result<Self> {
        check_count("positions", positions.len(), graph.node_count())?;
        Ok(Self { graph, positions, seed: 1, regions: None })
    }

    /// Sets the seed of the samples. The default is 1.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Gives each node's region, for [`adjacency`](Self::adjacency). By default they are the
    /// communities that [`Leiden`](crate::Leiden) finds with the seed.
    ///
    /// # Errors
    ///
    /// Unless there is a number for each node, and each is below the number of nodes.
    pub fn regions(self, regions: &'a [u32]) -> Result<Self> {
        check_count("nodes in the regions", regions.len(), self.positions.len())?;
        match regions.iter().find(|&&region| region as usize >= regions.len()) {
            Some(region) => {
                Err(Error::invalid("a region's number", region, "below the number of nodes"))
            }
            None => Ok(Self { regions: Some(regions), ..self }),
        }
    }

    /// Every measure, under the name of its method.
    pub fn all(&self) -> Vec<(&'static str, Option<f64>)> {
        let hops = self.hop_sums();
        vec![
            ("noack", self.noack()),
            ("distance_correlation", hops.correlation()),
            ("stress", hops.stress()),
            ("neighborhood_preservation", self.neighborhood_preservation()),
            ("crossings", self.crossings().map(|count| count as f64)),
            ("overlaps", Some(self.overlaps() as f64)),
            ("cohesion", self.cohesion()),
            ("coverage", self.coverage()),
            ("adjacency", self.adjacency()),
        ]
    }

    /// The mean distance over all `n²` ordered pairs of nodes, over the mean length of an edge.
    /// It is near 1 for a random drawing, and higher is better. As in the ForceAtlas2 paper, A→B
    /// and B→A count as two edges.
    pub fn noack(&self) -> Option<f64> {
        let (positions, nodes) = (self.positions, self.positions.len());
        let between = if nodes <= EXACT_DISTANCES {
            let row = |a| (0..a).map(|b| positions.distance(a, b)).sum();
            let rows: Vec<f64> = (0..nodes).into_par_iter().map(row).collect();
            Some(2.0 * rows.iter().sum::<f64>() / (nodes * nodes) as f64)
        } else {
            // Every node takes part equally often, so that no far island is missed.
            let mut random = Random::new(self.seed);
            let pairs = 0..SAMPLED_PAIRS.next_multiple_of(nodes);
            mean(pairs.map(|pair| positions.distance(pair % nodes, random.below(nodes))))
        };
        let length = |edge: Edge| positions.distance(edge.source as usize, edge.target as usize);
        finite(between? / mean(self.graph.edges().map(length))?)
    }

    /// The mean share of a node's neighbours that are among as many nodes nearest to it. Higher
    /// is better.
    pub fn neighborhood_preservation(&self) -> Option<f64> {
        let index = SpatialIndex::new(self.positions, &|_| 0.0);
        let shares = self.linked_nodes(SAMPLED_NEIGHBORHOODS).into_par_iter().map(|node| {
            let neighbors: Vec<_> = self.graph.csr.neighbors(node).collect();
            let nearest = index.nearest(node, neighbors.len());
            let kept = nearest.filter(|near| neighbors.binary_search(near).is_ok());
            kept.count() as f64 / neighbors.len() as f64
        });
        mean(shares.collect::<Vec<_>>())
    }

    /// Up to `most` of the nodes that have an edge, drawn at random.
    fn linked_nodes(&self, most: usize) -> Vec<usize> {
        self.shuffled_nodes().filter(|&node| self.graph.csr.degree(node) > 0).take(most).collect()
    }

    fn shuffled_nodes(&self) -> impl Iterator<Item = usize> {
        let order = Random::new(self.seed).permutation(self.positions.len());
        order.into_iter().map(|node| node as usize)
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    finite(sum / count)
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
