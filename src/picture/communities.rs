//! Communities by the Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).

use crate::graph::{Csr, Edge};
use crate::random::Random;

/// Later sweeps of a level move too few nodes to change a picture.
const MAX_SWEEPS: usize = 8;

/// The community of each node.
pub fn detect(csr: &Csr) -> Vec<u32> {
    let nodes = csr.node_count();
    let mut volumes: Vec<f64> =
        (0..nodes).map(|node| csr.row(node).map(|(_, weight)| f64::from(weight)).sum()).collect();
    let (mut communities, mut merged): (Vec<u32>, Option<Csr>) =
        ((0..nodes as u32).collect(), None);
    loop {
        let level = merged.as_ref().unwrap_or(csr);
        let (joined, count) = improve(level, &volumes);
        if count == level.node_count() {
            return communities;
        }
        communities.iter_mut().for_each(|community| *community = joined[*community as usize]);
        let mut sums = vec![0.0; count];
        joined
            .iter()
            .zip(&volumes)
            .for_each(|(&community, volume)| sums[community as usize] += volume);
        let edges = level.edges().map(|edge| {
            Edge::new(joined[edge.source as usize], joined[edge.target as usize], edge.weight)
        });
        (merged, volumes) = (Some(Csr::new(count, edges, true)), sums);
    }
}

/// Moves nodes to the communities that raise modularity most. Returns them, numbered from 0, and
/// their count.
fn improve(csr: &Csr, volumes: &[f64]) -> (Vec<u32>, usize) {
    let (nodes, total) = (csr.node_count(), volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE));
    let (mut communities, mut sizes): (Vec<u32>, _) =
        ((0..nodes as u32).collect(), volumes.to_vec());
    let (mut ties, mut tied) = (vec![0.0; nodes], Vec::new());
    let order = Random::new(1).permutation(nodes);
    for _ in 0..MAX_SWEEPS {
        let mut moves = 0;
        for node in order.iter().map(|&node| node as usize) {
            let own = communities[node] as usize;
            sizes[own] -= volumes[node];
            for (link, weight) in csr.row(node) {
                tied.push(communities[link.neighbor()] as usize);
                ties[communities[link.neighbor()] as usize] += f64::from(weight);
            }
            let gain =
                |community: usize| ties[community] - sizes[community] * volumes[node] / total;
            let best = tied
                .iter()
                .fold(own, |best, &other| if gain(other) > gain(best) { other } else { best });
            tied.drain(..).for_each(|community| ties[community] = 0.0);
            sizes[best] += volumes[node];
            communities[node] = best as u32;
            moves += usize::from(best != own);
        }
        if moves * 100 <= nodes {
            break;
        }
    }
    let (mut numbers, mut count) = (vec![None; nodes], 0);
    for community in &mut communities {
        *community = *numbers[*community as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    (communities, count as usize)
}
