//! Numbers a large graph's nodes cluster by cluster, so that most of a node's neighbours share its cache lines.

use super::leiden;
use crate::Result;
use crate::engine::graph::{CACHED_NODES, Part};
use crate::engine::support::{OnProgress, places_in};

impl Part {
    /// The same part, in the order of a depth-first walk of its [clusters](leiden::clusters). It keeps
    /// those, for the placement and the search for communities. The order depends on no setting.
    pub fn by_clusters(self, on_progress: OnProgress<'_>) -> Result<Self> {
        if self.nodes.len() < CACHED_NODES {
            return Ok(self);
        }
        let mut levels = leiden::clusters(&self.graph.csr, 0, on_progress)?.into_owned();
        let Some(top) = levels.last() else { return Ok(self) };
        let mut ranks = Vec::from_iter(0..top.count as u32);
        for level in levels.iter_mut().rev() {
            level.of_nodes.iter_mut().for_each(|group| *group = ranks[*group as usize]);
            let members = level.members();
            ranks = members.ranks();
            level.of_nodes = members
                .of_all(0..level.count)
                .iter()
                .map(|&own| level.of_nodes[own as usize])
                .collect();
        }
        let Self { mut nodes, mut graph } = self.graph.part(&places_in(&ranks));
        nodes.iter_mut().for_each(|node| *node = self.nodes[*node as usize]);
        (graph.csr.clusters, graph.csr.is_local) = (Some(levels.into()), true);
        Ok(Self { nodes, graph })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::ops::ControlFlow;

    use super::*;
    use crate::engine::support::Random;
    use crate::{Graph, generate};

    #[test]
    fn the_graph_stays_the_same_and_its_neighbours_come_near() {
        let edges = generate::grid(300, 230).unwrap();
        let edges =
            edges.edges().map(|own| (own.source, own.target, 1.0 + (own.source % 3) as f32));
        let graph = Graph::from_weighted_edges(edges).unwrap();
        let shuffled = graph.part(&Random::new(1).permutation(graph.node_count()));
        let Part { nodes, graph: ordered } =
            shuffled.by_clusters(&mut || ControlFlow::Continue(())).unwrap();

        let edges = |graph: &Graph, number: &dyn Fn(u32) -> u32| {
            let edge =
                |own: crate::Edge| (number(own.source), number(own.target), own.weight as u32);
            BTreeSet::from_iter(graph.edges().map(edge))
        };
        assert!(edges(&ordered, &|node| nodes[node as usize]) == edges(&graph, &|node| node));
        let near = ordered.csr.pairs().filter(|(low, high)| high - low < 4096).count();
        assert!(near > ordered.edge_count() * 9 / 10, "{near}");
        let levels = ordered.csr.clusters.as_deref().unwrap();
        assert!(levels.iter().all(|level| level.of_nodes.is_sorted()));
        let top = leiden::groups(levels, nodes.len());
        assert_eq!(top.inner_edges(&ordered.csr).components().count, top.count);
    }
}
