//! Where nodes start.

mod arrivals;
mod by_communities;
mod by_hops;
mod coarsen;
mod equilibrium;
mod geography;
mod islands;
mod multilevel;
mod orientation;
mod pivot_mds;
mod relax;
mod scale;
mod scatter;
mod shape;
mod sheet;
mod stress;
mod untangle;
mod update;

use std::ops::ControlFlow;

pub(crate) use arrivals::Arrivals;
pub(crate) use equilibrium::Balance;
pub(crate) use orientation::{likeness, turn};
pub(crate) use relax::Relaxer;
pub(crate) use untangle::{separate_piles, untangle};
pub use update::Earlier;
pub(crate) use update::place_as_before;

use self::scatter::complete;
use crate::engine::communities::leiden;
use crate::engine::graph::Start;
use crate::engine::support::named;
use crate::engine::system::{MESHLIKE, System, World};
use crate::{Communities, Leiden, Positions, Result};

/// How nodes without a given position get one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Init {
    /// Multilevel, unless half the positions are given or there are no edges.
    #[default]
    Auto,
    /// At random, near any neighbours whose positions are given.
    Random,
    /// By laying out ever finer versions of the graph, which unfolds its large shapes.
    Multilevel,
}

named!(Init, "the placement", { "auto" => Auto, "random" => Random, "multilevel" => Multilevel });

impl Init {
    /// Whether it places the nodes level by level, if this many have a position.
    pub(crate) fn is_multilevel(self, placed: usize, system: System<'_>) -> bool {
        let nodes = system.nodes.len();
        let helps = 2 * placed < nodes && system.csr.edge_count() > 0;
        placed < nodes && (self == Self::Multilevel || (self == Self::Auto && helps))
    }
}

/// A neighbour embedding starts from `communities`, and finds its own if there are none.
pub(crate) fn place(
    relaxer: Relaxer<'_, '_>,
    world: &World,
    init: Init,
    mut start: Start,
    communities: Option<&Communities>,
) -> Result<Positions> {
    let (system, placed) = (world.system(), start.placed_count());
    if !init.is_multilevel(placed, system) {
        complete(&mut start.positions, &start.placed, system, 0);
        return Ok(start.positions);
    }
    let is_free = placed == 0 && start.positions.dimensions() == 2;
    if let Some(positions) = is_free.then(|| sheet::unfolded(system.csr, system.seed)).flatten() {
        return by_hops::stretch(relaxer, Start { positions, ..start });
    }
    let (is_embedding, seed) = (world.model().uses_affinities() && placed == 0, world.seed());
    if let Some(given) = communities.filter(|_| is_embedding) {
        return by_communities::place(relaxer, start, &given.hierarchy, world);
    }
    let (csr, unwatched) = (world.model().weigh(world.shown_edges()), || ControlFlow::Continue(()));
    let threads = &relaxer.engine.threads;
    if is_embedding {
        let search = Leiden { seed, ..Leiden::default() };
        let hierarchy = threads.run(|| leiden::hierarchy(&csr, &search, &mut { unwatched }))?;
        return by_communities::place(relaxer, start, &hierarchy, world);
    }
    let hierarchy = threads.run(|| leiden::clusters(&csr, seed, &mut { unwatched }))?;
    by_hops::place(relaxer, start, &hierarchy, is_free && system.csr.flatness() >= MESHLIKE)
}
