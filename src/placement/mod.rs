//! Where nodes start.

mod scatter;
mod untangle;

use std::ops::ControlFlow;

pub(crate) use scatter::complete;
pub(crate) use untangle::untangle;

use crate::graph::Start;
use crate::layout::{Engine, World};
use crate::names::named;
use crate::{Positions, Result};

/// How nodes without a given position get one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Init {
    /// Multilevel, unless most positions are given or the graph is tiny.
    #[default]
    Auto,
    /// At random, near any neighbours whose positions are given.
    Random,
    /// By laying out ever finer versions of the graph, which unfolds its large shapes.
    Multilevel,
}

named!(Init, "the placement", { "auto" => Auto, "random" => Random, "multilevel" => Multilevel });

pub(crate) fn place(
    world: &World,
    engine: &Engine,
    init: Init,
    dimensions: usize,
    given: Option<&Start>,
    watch: &mut dyn FnMut(f32) -> ControlFlow<()>,
) -> Result<Positions> {
    let nodes = world.graph.node_count();
    let mut start =
        Start { positions: Positions::zeros(dimensions, nodes), placed: vec![false; nodes] };
    if let Some(given) = given {
        start.placed.copy_from_slice(&given.placed);
        for (node, point) in given.positions.iter().enumerate() {
            start
                .positions
                .point_mut(node)
                .iter_mut()
                .zip(point)
                .for_each(|(x, &given)| *x = given);
        }
    }
    let _ = (engine, init, watch);
    complete(&mut start.positions, &start.placed, world.scene(), 0);
    Ok(start.positions)
}
