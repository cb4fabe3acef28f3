//! A graph without what any search gets for free: branches that hang by one edge, and lone heavy edges.
//!
//! A search always keeps a node with its only edge, or with one that outweighs its others. That says
//! nothing of structure, and noise that is sparse or unevenly weighted is full of both.

use rayon::prelude::*;

use crate::engine::support::GRAIN;
use crate::engine::{Csr, Partition};

/// A node's usual weight is drawn towards the graph's as if it had this many more edges of that.
const PRIOR_EDGES: f64 = 4.0;
/// Capping spreads by one hop in each round, and little changes after these.
const ROUNDS: usize = 6;

/// The 2-core, in which no edge counts for more than the second heaviest at either end. Weights are
/// first divided by what is usual at their ends, since two giants are heavily linked in any case.
///
/// Of two opposite edges, the first then has the weight of both.
pub(super) fn core(whole: &Csr) -> Csr {
    let csr = &peeled(whole).inner_edges(whole);
    if whole.weights.is_none() {
        return csr.clone();
    }
    let factors = factors(whole);
    let relative = |node: usize, other: usize, weight: f64| {
        ((weight * factors[node] * factors[other]) as f32).min(f32::MAX)
    };
    let mut caps = vec![f32::MAX; csr.node_count()];
    for _ in 0..ROUNDS {
        caps = for_each_node(csr, |node| {
            let weights = csr
                .ties(node)
                .map(|(other, weight)| relative(node, other, weight).min(caps[other]));
            let [_, second] = weights.fold([0f32; 2], |[first, second], own| {
                [first.max(own), second.max(first.min(own))]
            });
            second.min(caps[node])
        });
    }
    csr.reweighted(|node, entry| {
        let (row, other) = (csr.entries(node), csr.links[entry].neighbor());
        let is_same = |entry: usize| row.contains(&entry) && csr.links[entry].neighbor() == other;
        let opposite = if is_same(entry + 1) { csr.weight(node, entry + 1) } else { 0.0 };
        let weight =
            relative(node, other, f64::from(csr.weight(node, entry)) + f64::from(opposite));
        if is_same(entry.wrapping_sub(1)) { 0.0 } else { weight.min(caps[node]).min(caps[other]) }
    })
}

fn for_each_node<T: Send>(csr: &Csr, of: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    (0..csr.node_count()).into_par_iter().with_min_len(GRAIN).map(of).collect()
}

/// The 2-core as one group, and each other node alone.
fn peeled(csr: &Csr) -> Partition {
    let mut degrees = for_each_node(csr, |node| csr.neighbors(node).count() as u32);
    let mut leaves = Vec::from_iter((0..degrees.len()).filter(|&node| degrees[node] == 1));
    while let Some(leaf) = leaves.pop() {
        degrees[leaf] = 0;
        if let Some(stem) = csr.neighbors(leaf).find(|&other| degrees[other] > 0) {
            degrees[stem] -= 1;
            leaves.extend((degrees[stem] == 1).then_some(stem));
        }
    }
    let labels = degrees.iter().zip(1..).map(|(&degree, alone)| if degree > 0 { 0 } else { alone });
    Partition::of_labels(labels.collect(), degrees.len() + 1)
}

/// The product of two of these divides an edge by the geometric mean of the weights round it.
fn factors(csr: &Csr) -> Vec<f64> {
    let logs = for_each_node(csr, |node| {
        let weights = csr.ties(node).filter(|tie| tie.1 > 0.0);
        weights.fold([0.0; 2], |[sum, count], (_, weight)| [sum + libm::log(weight), count + 1.0])
    });
    let [sum, count] = logs.iter().fold([0.0; 2], |all, own| [all[0] + own[0], all[1] + own[1]]);
    let mean = sum / count.max(1.0);
    for_each_node(csr, |node| {
        let [sum, count] = logs[node];
        libm::exp(-mean / 2.0 - (sum - count * mean) / (count + PRIOR_EDGES))
    })
}
