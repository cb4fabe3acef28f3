//! The start of a drawing that is to resemble an earlier one.
//!
//! The earlier drawing is enlarged for the nodes that have come. Under a neighbour embedding's short
//! forces nothing finds its way from afar, so the hierarchy is then opened as for a new map, while
//! each cluster that has earlier members carries them along as they lay.

mod lands;
mod reopening;

use self::lands::Lands;
use super::equilibrium::Balance;
use super::orientation::{likeness, turn};
use super::relax::Relaxer;
use super::scatter::complete;
use super::untangle::separate_piles;
use crate::engine::graph::{Partition, Start, check_node};
use crate::engine::system::System;
use crate::{Communities, Graph, Positions, Result};

/// A drawing whose forces balance at a scale this far off is in another model's units.
const FOREIGN_SCALE: f64 = 3.0;
/// One whose scale is this near by a rough guess is in the model's own.
const OWN_SCALE: f64 = 2.0;
/// Up to this share of new and moved nodes, all others start just where they were.
const SLIGHT: f64 = 0.02;
/// From this share on, each community is drawn together and opened again with the full effort.
const GREAT: f64 = 0.4;
/// A node loses its place if that is this many radii from its community's centre. One that has changed
/// its community must lie nearer.
const ASTRAY: f64 = 2.0;
const ASTRAY_IF_MOVED: f64 = 0.5;
/// A community with less than this share of all nodes follows those that it is linked to. It may have
/// been an island.
const SPECK: f64 = 0.002;
/// The shares of the usual temperature that the run then needs, after a slight change and after any
/// other. The old nodes already lie among their neighbours, so more would only take longer.
const WARMTH_IF_SLIGHT: f64 = 0.15;
const WARMTH: f64 = 0.5;

/// A drawing that a new one is to [resemble](crate::LayoutBuilder::resemble), by the nodes of the new graph.
#[derive(Clone, Debug)]
pub struct Earlier {
    pub(crate) start: Start,
    /// How many nodes it had, with those that have gone.
    pub(crate) nodes: usize,
    /// Which nodes are now in another community. It is empty if that is not known.
    have_moved: Vec<bool>,
}

impl Earlier {
    /// `counterparts` has, for each node of the new graph, its number in that drawing if it was there.
    ///
    /// # Errors
    ///
    /// If the drawing has no node of such a number.
    pub fn new(drawing: &Positions, counterparts: &[Option<u32>]) -> Result<Self> {
        let mut start = Start::unplaced(drawing.dimensions(), counterparts.len());
        for (node, &counterpart) in counterparts.iter().enumerate() {
            let Some(own) = counterpart else { continue };
            let point = &drawing[check_node(own, drawing.len())?];
            start.positions.point_mut(node).copy_from_slice(point);
            start.placed[node] = true;
        }
        Ok(Self { start, nodes: drawing.len(), have_moved: Vec::new() })
    }

    /// Says which nodes are now in another community, and so may have to leave their places.
    #[must_use]
    pub fn with_moved(self, have_moved: impl IntoIterator<Item = bool>) -> Self {
        Self { have_moved: have_moved.into_iter().collect(), ..self }
    }

    /// Turns or flips a new drawing of the graph to match this one, as far as the two are alike.
    pub(crate) fn align(&self, graph: &Graph, positions: &mut Positions) {
        if let Some(likeness) =
            likeness(&graph.csr, positions, &self.start.positions, |node| self.start.placed[node])
        {
            turn(positions, likeness);
        }
    }

    fn has_moved(&self, node: usize) -> bool {
        self.have_moved.get(node) == Some(&true)
    }

    /// How freely the nodes are rearranged: from 0 for a slight change, to 1 for a great one.
    fn upheaval(&self) -> f32 {
        let nodes = self.start.placed.len();
        let changed =
            (0..nodes).filter(|&node| !self.start.placed[node] || self.has_moved(node)).count();
        ((changed as f64 / nodes.max(1) as f64 - SLIGHT) / (GREAT - SLIGHT)).clamp(0.0, 1.0) as f32
    }
}

/// Also gives the share of the usual temperature that the drawing needs.
pub(crate) fn place_as_before(
    mut relaxer: Relaxer<'_, '_>,
    earlier: &Earlier,
    given: Start,
    communities: Option<&Communities>,
) -> Result<(Positions, f64)> {
    let system = relaxer.whole;
    let (mut start, is_foreign) = enlarged(earlier, &given, system);
    let upheaval = if is_foreign { 1.0 } else { earlier.upheaval() };
    let before = start.clone();
    let has_fixed_nodes = system.nodes.iter().any(|node| node.fixed);
    let mut positions = match communities {
        Some(communities) if !has_fixed_nodes => {
            let groups = &communities.partition;
            let lands = Lands::new(&start, groups, |node| !earlier.has_moved(node), system.rules);
            for (node, &community) in groups.of_nodes.iter().enumerate() {
                let away = lands.radii_away(community as usize, &start.positions[node]);
                start.placed[node] &= if earlier.has_moved(node) {
                    away <= ASTRAY_IF_MOVED
                } else {
                    upheaval == 0.0 || away <= ASTRAY
                };
            }
            if upheaval > 0.0 {
                let_specks_go(&mut start, groups, system);
                lands.make_room(&mut start, groups, upheaval);
            }
            reopening::open(&mut relaxer, start, &communities.hierarchy, upheaval)?
        }
        _ => {
            complete(&mut start.positions, &start.placed, system, 0);
            start.positions
        }
    };
    separate_piles(&mut positions, system);
    relaxer.show_drawing(|| {
        let mut first = positions.clone();
        let placed = (0..first.len()).filter(|&node| before.placed[node]);
        placed.for_each(|node| first.point_mut(node).copy_from_slice(&before.positions[node]));
        first
    });
    let warmth = match communities {
        Some(_) if upheaval == 0.0 => WARMTH_IF_SLIGHT,
        Some(_) if !is_foreign && !has_fixed_nodes => WARMTH,
        _ => 1.0,
    };
    Ok((positions, warmth))
}

/// Fixed nodes stay where they are given, and then the others keep their scale too. Also says whether
/// the drawing was in another model's units.
fn enlarged(earlier: &Earlier, given: &Start, system: System<'_>) -> (Start, bool) {
    let dimensions = given.positions.dimensions();
    let mut start = earlier.start.clone().with_dimensions(dimensions);
    let fixed =
        (0..system.nodes.len()).filter(|&node| system.nodes[node].fixed && given.placed[node]);
    if fixed.clone().next().is_some() {
        for node in fixed {
            start.positions.point_mut(node).copy_from_slice(&given.positions[node]);
            start.placed[node] = true;
        }
        return (start, false);
    }
    let growth = system.nodes.len() as f64 / earlier.nodes.max(1) as f64;
    start.positions.scale(libm::pow(growth, 1.0 / dimensions as f64) as f32);
    start.positions.keep_in_range();

    let misfit = foreign_scale(&start, system);
    if let Some((factor, centre)) = &misfit {
        start.positions.rescale_from(centre, *factor);
    }
    (start, misfit.is_some())
}

/// The factor that a drawing in another model's units needs, and its centre.
fn foreign_scale(start: &Start, system: System<'_>) -> Option<(f64, Vec<f32>)> {
    let mut whole = start.positions.clone();
    complete(&mut whole, &start.placed, system, 0);
    let is_within = |limit: f64, factor: f64| factor.max(1.0 / factor) <= limit;
    // The full weighing would take a sixth of an update's time.
    let guess = Balance::rough(system, &whole)?.best_scale();
    if guess.is_some_and(|factor| is_within(OWN_SCALE, factor)) {
        return None;
    }
    let balance = Balance::new(system, &whole)?;
    let factor = balance.best_scale().filter(|&factor| !is_within(FOREIGN_SCALE, factor))?;
    Some((factor, balance.centre))
}

/// The communities come from the largest down, and that of each component keeps its place.
fn let_specks_go(start: &mut Start, communities: &Partition, system: System<'_>) {
    let (sizes, least) = (communities.sizes(), SPECK * start.placed.len() as f64);
    let components = system.csr.components();
    let memberships = || communities.of_nodes.iter().zip(&components.of_nodes);
    let mut largest = vec![u32::MAX; components.count];
    for (&community, &component) in memberships() {
        largest[component as usize] = largest[component as usize].min(community);
    }
    for (placed, (&community, &component)) in start.placed.iter_mut().zip(memberships()) {
        *placed &= f64::from(sizes[community as usize]) >= least
            || community == largest[component as usize];
    }
}
