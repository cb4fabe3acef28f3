//! The Leiden algorithm (Traag, Waltman and van Eck, Scientific Reports 9, 2019), for modularity.
//!
//! Each level runs three phases. *Local moving* takes nodes to the communities that raise
//! modularity most. *Refinement* cuts each community into connected parts. *Aggregation* makes
//! each part a node of the next level, which starts in the community that the part was cut from.
//!
//! A node's *volume* is the weight of its edges. Joining a group gains it the weight of its edges
//! into the group, less `resolution · own volume · group's volume / whole volume`.

use std::borrow::Cow;

use super::Leiden;
use super::level::{Level, MAX_SHUFFLED};
use super::local_moving::move_nodes;
use crate::Result;
use crate::engine::graph::{Csr, Partition};
use crate::engine::support::{OnProgress, Random};

/// The algorithm runs once more on a graph of fewer edges than this. There it costs next to nothing,
/// and the luck of one order counts for more.
const SMALL_GRAPH: usize = 500_000;

/// The levels from the finest up. Each partitions the groups of the one before, and the groups of
/// the last are the communities. There is no level if no two nodes are better off together.
pub fn hierarchy(
    csr: &Csr,
    settings: &Leiden,
    on_progress: OnProgress<'_>,
) -> Result<Vec<Partition>> {
    let volumes = csr.volumes();
    let density = density(settings, &volumes);
    let runs = if csr.edge_count() < SMALL_GRAPH { 3 } else { 2 };
    let first = csr.clusters.as_deref().filter(|_| settings.resolution == 1.0);
    let (level, runs) = (Level::new(csr, &volumes, density), runs - usize::from(first.is_some()));
    repeat(level, first.unwrap_or_default(), runs, settings.seed, on_progress)
}

/// The levels of a single run, which are good enough to number and to place the nodes by.
pub fn clusters<'a>(
    csr: &'a Csr,
    seed: u64,
    on_progress: OnProgress<'_>,
) -> Result<Cow<'a, [Partition]>> {
    if let Some(known) = &csr.clusters {
        return Ok(Cow::Borrowed(known));
    }
    let volumes = csr.volumes();
    let level = Level::new(csr, &volumes, density(&Leiden::default(), &volumes));
    repeat(level, &[], 1, seed, on_progress).map(Cow::Owned)
}

/// The [`hierarchy`] after two runs from the communities `start`.
pub fn improve(
    csr: &Csr,
    start: Vec<u32>,
    settings: &Leiden,
    on_progress: OnProgress<'_>,
) -> Result<Vec<Partition>> {
    let volumes = csr.volumes();
    let level = Level::new(csr, &volumes, density(settings, &volumes));
    let mut random = Random::new(settings.seed);
    let levels = climb(level, start, &mut random, on_progress)?;
    climb(level, flatten(&levels, volumes.len()), &mut random, on_progress)
}

fn density(settings: &Leiden, volumes: &[f64]) -> f64 {
    settings.resolution / volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE)
}

/// The [`hierarchy`] of some groups, each as a graph of its own. No edge of `inner` joins two.
/// A large graph saves a sweep by starting from the `finest` level of the groups' own hierarchy.
pub fn hierarchy_within(
    inner: &Csr,
    groups: &Partition,
    finest: Option<&Partition>,
    seed: u64,
    on_progress: OnProgress<'_>,
) -> Result<Vec<Partition>> {
    let mut volumes = inner.volumes();
    // A product of two volumes is then divided by the whole volume of their group.
    let wholes = groups.sums(volumes.iter().copied());
    for (volume, &group) in volumes.iter_mut().zip(&groups.of_nodes) {
        *volume /= wholes[group as usize].sqrt().max(f64::MIN_POSITIVE);
    }
    let level = Level::new(inner, &volumes, 1.0);
    match (inner.edge_count() < SMALL_GRAPH, finest) {
        (true, _) => repeat(level, &[], 2, seed, on_progress),
        (false, None) => repeat(level, &[], 1, seed, on_progress),
        (false, Some(finest)) => {
            let start = finest.of_nodes.clone();
            climb(Level { sweeps: 1, ..level }, start, &mut Random::new(seed), on_progress)
        }
    }
}

/// Each run starts from the result of the last, and the first from that `before`.
fn repeat(
    level: Level<'_>,
    before: &[Partition],
    runs: usize,
    seed: u64,
    on_progress: OnProgress<'_>,
) -> Result<Vec<Partition>> {
    let (mut levels, mut random) = (before.to_vec(), Random::new(seed));
    for _ in 0..runs {
        levels = climb(level, flatten(&levels, level.volumes.len()), &mut random, on_progress)?;
    }
    Ok(levels)
}

/// Each node's group after all these levels.
pub(crate) fn flatten(levels: &[Partition], nodes: usize) -> Vec<u32> {
    let top = levels.last().map_or(nodes, |level| level.count);
    levels.iter().rev().fold((0..top as u32).collect(), |above: Vec<u32>, level| {
        level.of_nodes.iter().map(|&group| above[group as usize]).collect()
    })
}

/// The same, as a partition that keeps the last level's numbers.
pub(crate) fn groups(levels: &[Partition], nodes: usize) -> Partition {
    let count = levels.last().map_or(nodes, |level| level.count);
    Partition { of_nodes: flatten(levels, nodes), count }
}

/// A hierarchy with the levels of `usual`, and of `other` for the nodes that `are_other`. Those must
/// make up whole groups in both.
pub fn spliced(
    usual: &[Partition],
    other: &[Partition],
    nodes: usize,
    are_other: impl Fn(usize) -> bool,
) -> Vec<Partition> {
    let mut levels = Vec::new();
    let mut below = groups(&[], nodes);
    for height in 1..=usual.len().max(other.len()) {
        let [usual, other] =
            [usual, other].map(|own| flatten(&own[..height.min(own.len())], nodes));
        let label = |node| if are_other(node) { nodes as u32 + other[node] } else { usual[node] };
        let above = Partition::of_labels((0..nodes).map(label).collect(), 2 * nodes);
        if above.count < below.count {
            levels.push(below.within(&above));
            below = above;
        }
    }
    levels
}

/// One run, from the communities `start` on this level up to where nothing merges.
fn climb(
    first: Level<'_>,
    mut start: Vec<u32>,
    random: &mut Random,
    on_progress: OnProgress<'_>,
) -> Result<Vec<Partition>> {
    let (mut csr, mut volumes) = (first.csr.clone(), Cow::Borrowed(first.volumes));
    let mut levels = Vec::new();
    loop {
        let level = Level { csr: &csr, volumes: &volumes, ..first };
        let order = Vec::from_iter(random.shuffled_runs(volumes.len(), MAX_SHUFFLED));
        let communities = move_nodes(level, start, &order, on_progress)?;
        let parts = level.refine(&communities, random.bits());
        if parts.count == volumes.len() {
            return Ok(levels);
        }
        let sum_up =
            || (parts.within(&communities).of_nodes, parts.sums(volumes.iter().copied()).into());
        (csr, (start, volumes)) = rayon::join(|| parts.contract(&csr), sum_up);
        levels.push(parts);
    }
}
