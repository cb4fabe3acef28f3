//! Merges small components while a graph is coarsened, and brings them in close to the main body.
//!
//! Gravity holds an island only at a distance that grows with the whole graph's mass, often
//! dozens of times the main body's radius. A plain run takes many thousands of steps to send
//! islands that far, and a map is more useful before it has.

use crate::Positions;
use crate::engine::graph::{Csr, Partition};
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::support::{Random, distance, norm, quantile};

/// Islands start at this many radii of what lies within them, which has yet to spread.
pub(super) const SHORE: f32 = 1.25;

/// Where islands begin, for a body whose nodes lie this far from its centre.
pub(super) fn shore(distances: impl Iterator<Item = f64>) -> f64 {
    f64::from(SHORE) * quantile(distances, 0.99).unwrap_or(0.0)
}

/// The same hierarchy, in which components that have become one cluster go on to merge in fours. Many
/// small ones would otherwise keep every level large.
pub(super) fn merging_further(hierarchy: &[Partition], components: &Partition) -> Vec<Partition> {
    let (mut levels, mut components) = (Vec::new(), components.clone());
    let nodes = components.of_nodes.len();
    // The group that each cluster is in the given hierarchy, unless it is made of whole components.
    let mut groups = Vec::from_iter(0..nodes as u32);
    loop {
        let (sizes, count) = (components.sizes(), groups.len());
        let (given, mut lone) = (hierarchy.get(levels.len()), 4 * nodes..);
        let label = |(&group, &component): (&u32, &u32)| match sizes[component as usize] {
            1 => (lone.next().unwrap_or_default() / 4) as u32,
            _ => given.map_or(group, |level| level.of_nodes[group as usize]),
        };
        let labels = Partition {
            of_nodes: groups.iter().zip(&components.of_nodes).map(label).collect(),
            count: 2 * nodes,
        };
        let level = Partition::of_labels(labels.of_nodes.clone(), labels.count);
        if given.is_none() && level.count == count {
            return levels;
        }
        (groups, components) = (level.within(&labels).of_nodes, level.within(&components));
        levels.push(level);
    }
}

pub(super) fn gather(positions: &mut Positions, csr: &Csr, random: &mut Random) {
    let components = csr.components();
    if components.count < 2 {
        return;
    }
    let in_body = components.main_body();
    let (nodes, dimensions) = (positions.len(), positions.dimensions());
    let body = || (0..nodes).filter(|&node| in_body[node]);
    let centre = positions.centre_of(body());
    let radius = shore(body().map(|node| distance(&positions[node], &centre)));

    // Each island moves as its first node does, to a random place in a belt with room for all.
    let belt = nodes as f64 / body().count() as f64 - 1.0;
    let mut shifts: Vec<Option<Vec<f32>>> = vec![None; components.count];
    for node in (0..nodes).filter(|&node| !in_body[node]) {
        let shift = shifts[components.of_nodes[node] as usize].get_or_insert_with(|| {
            let wanted = radius * (1.0 + belt * random.unit()).sqrt();
            // Islands were merged in no meaningful order, so their directions are drawn afresh.
            let bell = |_| (0..4).map(|_| random.signed()).sum::<f32>();
            let heading: Vec<_> = (0..dimensions).map(bell).collect();
            let scale = (wanted / norm(&heading).max(1e-9)) as f32;
            let along = |axis: usize| centre[axis] + heading[axis] * scale - positions[node][axis];
            (0..dimensions).map(along).collect()
        });
        for (x, shift) in positions.point_mut(node).iter_mut().zip(&*shift) {
            *x = (*x + shift).clamp(-MAX_COORDINATE, MAX_COORDINATE);
        }
    }
}
