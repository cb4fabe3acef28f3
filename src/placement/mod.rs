//! Where nodes start.

mod coarsen;
mod islands;
mod multilevel;
mod pivot_mds;
mod scale;
mod scatter;
mod shape;
mod untangle;

use std::ops::ControlFlow;

pub(crate) use scatter::complete;
pub(crate) use untangle::{separate_piles, untangle};

use crate::graph::Start;
use crate::names::named;
use crate::solver::Engine;
use crate::system::System;
use crate::{Positions, Result};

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

pub(crate) fn place(
    system: System<'_>,
    engine: &Engine,
    init: Init,
    dimensions: usize,
    given: Option<&Start>,
    watch: &mut dyn FnMut(f32) -> ControlFlow<()>,
    stages: Option<&mut Vec<Positions>>,
) -> Result<Positions> {
    let nodes = system.nodes.len();
    let mut start = match given {
        Some(given) => Start {
            positions: given.positions.with_dimensions(dimensions),
            placed: given.placed.clone(),
        },
        None => {
            Start { positions: Positions::zeros(dimensions, nodes), placed: vec![false; nodes] }
        }
    };
    let placed = start.placed.iter().filter(|&&placed| placed).count();
    let helps = 2 * placed < nodes && system.csr.edge_count() > 0;
    if placed < nodes && (init == Init::Multilevel || init == Init::Auto && helps) {
        return multilevel::place(system, engine, start, watch, stages);
    }
    complete(&mut start.positions, &start.placed, system, 0);
    Ok(start.positions)
}
