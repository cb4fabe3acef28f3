//! Where nodes start.

mod by_communities;
mod clustering;
mod coarsen;
mod equilibrium;
mod geography;
mod islands;
mod levels;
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

use std::borrow::Cow;
use std::ops::ControlFlow;

pub(crate) use equilibrium::Balance;
pub(crate) use orientation::{likeness, turn};
pub(crate) use relax::Observer;
pub(crate) use scatter::complete;
pub(crate) use untangle::{separate_piles, untangle};
pub use update::Earlier;

use self::relax::Relaxer;
use crate::engine::communities::leiden;
use crate::engine::graph::Start;
use crate::engine::solver::Engine;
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
    world: &World,
    engine: &mut Engine,
    init: Init,
    dimensions: usize,
    given: Option<&Start>,
    communities: Option<&Communities>,
    observer: Observer<'_>,
) -> Result<Positions> {
    let system = world.system();
    let mut start = start_of(given, dimensions, world.graph().node_count());
    let placed = start.placed.iter().filter(|&&placed| placed).count();
    if init.is_multilevel(placed, system) {
        let is_free = placed == 0 && dimensions == 2;
        if let Some(positions) = is_free.then(|| sheet::unfolded(system.csr, system.seed)).flatten()
        {
            let start = Start { positions, ..start };
            return multilevel::stretch(Relaxer::new(system, engine, observer), start);
        } else if !world.model().uses_affinities() || placed > 0 {
            let has_shape = is_free && system.csr.flatness() >= MESHLIKE;
            return multilevel::place(Relaxer::new(system, engine, observer), start, has_shape);
        }
        let search = Leiden { seed: world.seed(), ..Leiden::default() };
        let find = || {
            let csr = world.model().weigh(&world.graph().csr);
            leiden::hierarchy(&csr, &search, &mut || ControlFlow::Continue(()))
        };
        let hierarchy = match communities {
            Some(given) => Cow::Borrowed(&given.hierarchy),
            None => Cow::Owned(engine.threads.run(find)?),
        };
        let relaxer = Relaxer::new(system, engine, observer);
        return by_communities::place(relaxer, start, &hierarchy, world);
    }
    complete(&mut start.positions, &start.placed, system, 0);
    Ok(start.positions)
}

/// Places the nodes so that the drawing will resemble an earlier one. Also gives the share of the
/// usual temperature that it needs.
pub(crate) fn place_as_before(
    world: &World,
    engine: &mut Engine,
    earlier: &Earlier,
    dimensions: usize,
    given: Option<&Start>,
    communities: Option<&Communities>,
    observer: Observer<'_>,
) -> Result<(Positions, f64)> {
    let given = start_of(given, dimensions, world.graph().node_count());
    update::place(Relaxer::new(world.system(), engine, observer), earlier, given, communities)
}

fn start_of(given: Option<&Start>, dimensions: usize, nodes: usize) -> Start {
    match given {
        Some(Start { positions, placed }) => {
            Start { positions: positions.with_dimensions(dimensions), placed: placed.clone() }
        }
        None => {
            Start { positions: Positions::zeros(dimensions, nodes), placed: vec![false; nodes] }
        }
    }
}
