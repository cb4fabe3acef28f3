//! Communities: groups of nodes with more edges among them than chance would give.

pub(crate) mod leiden;
mod level;
mod local_moving;
mod membership;
mod order;

use std::ops::ControlFlow;

pub(crate) use self::membership::Belonging;
use crate::engine::graph::{Csr, Partition};
use crate::{Error, Graph, Result};

/// The settings of the Leiden algorithm, which finds [`Communities`] of high modularity.
///
/// It goes by the weights, and ignores direction and self-loops. Every community is connected. The
/// time is about linear in the edges, and the result is the same for any number of threads.
///
/// ```
/// use forcemap::{Graph, Leiden};
///
/// let two_triangles = Graph::from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])?;
/// let communities = Leiden::default().run(&two_triangles)?;
/// assert_eq!(communities.membership(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leiden {
    /// More gives more and smaller communities. The default is 1.
    pub resolution: f64,
    /// The seed of the order in which nodes are visited. The default is 1.
    pub seed: u64,
}

impl Default for Leiden {
    fn default() -> Self {
        Self { resolution: 1.0, seed: 1 }
    }
}

impl Leiden {
    /// Finds a graph's communities.
    ///
    /// # Errors
    ///
    /// If the resolution is negative or not finite.
    pub fn run(&self, graph: &Graph) -> Result<Communities> {
        self.check()?;
        let hierarchy = leiden::hierarchy(&graph.csr, self, &mut || ControlFlow::Continue(()))?;
        Ok(Communities::new(&graph.csr, hierarchy, self.resolution))
    }

    pub(crate) fn check(&self) -> Result<()> {
        if (0.0..=f64::MAX).contains(&self.resolution) {
            return Ok(());
        }
        Err(Error::invalid("the resolution", self.resolution, "finite and not negative"))
    }
}

/// A graph's communities, numbered from 0 by falling size. A node without edges has its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Communities {
    pub(crate) partition: Partition,
    pub(crate) hierarchy: Vec<Partition>,
    pub(crate) typical: Vec<Vec<u32>>,
    pub(crate) modularity: f64,
}

impl Communities {
    pub(crate) fn new(csr: &Csr, hierarchy: Vec<Partition>, resolution: f64) -> Self {
        let partition = top_level(&hierarchy, csr.node_count());
        let belonging = Belonging::new(csr, &partition);
        let (typical, modularity) = (belonging.typical_members(), belonging.modularity(resolution));
        Self { partition, hierarchy, typical, modularity }
    }

    /// The hierarchy of some whole components, for their placement.
    pub(crate) fn of_part(&self, nodes: &[u32]) -> Self {
        let (mut hierarchy, mut groups) = (Vec::new(), nodes.to_vec());
        for level in &self.hierarchy {
            let labels = Vec::from_iter(groups.iter().map(|&group| level.of_nodes[group as usize]));
            let own = Partition::of_labels(labels.clone(), level.count);
            groups = own.within(&Partition { of_nodes: labels, count: level.count }).of_nodes;
            hierarchy.extend((own.count < own.of_nodes.len()).then_some(own));
        }
        let partition = top_level(&hierarchy, nodes.len());
        Self { partition, hierarchy, typical: Vec::new(), modularity: self.modularity }
    }

    /// Communities that were stored, unless one has not as many typical members as it should.
    #[cfg(feature = "serde")]
    pub(crate) fn restored(
        nodes: usize,
        hierarchy: Vec<Partition>,
        typical: Vec<Vec<u32>>,
        modularity: f64,
    ) -> Option<Self> {
        // The typical members tell the order of those that are equally large.
        let by_size = top_level(&hierarchy, nodes);
        let of_first =
            |members: &Vec<u32>| by_size.of_nodes.get(*members.first()? as usize).copied();
        let order: Vec<_> = typical.iter().map(of_first).collect::<Option<_>>()?;
        let distinct = Partition::of_labels(order.clone(), by_size.count).count;
        if distinct != by_size.count || order.len() != by_size.count {
            return None;
        }
        let numbers = crate::engine::support::places_in(&order);
        let partition = by_size
            .joined(&Partition { of_nodes: numbers, count: by_size.count })
            .by_falling_size();
        let fits = |(size, members): (u32, &Vec<u32>)| {
            members.len() == membership::TYPICAL.min(size as usize)
                && members.iter().all(|&node| (node as usize) < nodes)
        };
        let all_fit = partition.sizes().into_iter().zip(&typical).all(fits);
        all_fit.then_some(Self { partition, hierarchy, typical, modularity })
    }

    /// The number of communities.
    pub fn count(&self) -> usize {
        self.partition.count
    }

    /// Each node's community.
    pub fn membership(&self) -> &[u32] {
        &self.partition.of_nodes
    }

    /// The modularity, at the resolution that they were found with. It is 0 without edges.
    pub fn modularity(&self) -> f64 {
        self.modularity
    }

    /// Each node's group at every level of the hierarchy, from the finest to the communities
    /// themselves. Every group is connected, and lies within one group of the next level.
    pub fn levels(&self) -> impl ExactSizeIterator<Item = Vec<u32>> {
        let nodes = self.membership().len();
        (1..self.hierarchy.len().max(1) + 1).map(move |height| {
            match height < self.hierarchy.len() {
                true => top_level(&self.hierarchy[..height], nodes).of_nodes,
                false => self.membership().into(),
            }
        })
    }

    /// For each community, up to three members, the most typical first. A node is typical by the
    /// weight of its edges within the community, times their share of all its edges. So a hub that
    /// links to everything does not stand for any one community.
    pub fn typical_members(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.typical.iter().map(Vec::as_slice)
    }
}

/// The groups after all these levels, numbered from the largest down.
pub(crate) fn top_level(levels: &[Partition], nodes: usize) -> Partition {
    Partition::of_labels(leiden::flatten(levels, nodes), nodes).by_falling_size()
}
