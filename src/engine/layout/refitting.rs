//! A start that does not suit the model: one at random, another model's, or one in other units.
//!
//! Forces cannot undo a tangle, and a model that cools has too few steps even to shrink. So before a
//! run that is to settle, the start is weighed. If another scale suits it, it gets that. If none
//! does, the nodes are placed level by level, and the result is turned to match the start.

use std::ops::ControlFlow;

use super::Layout;
use crate::engine::graph::{Csr, Graph, Start};
use crate::engine::placement::{self, Balance, Init, Relaxer};
use crate::engine::system::{Aim, Filter, World};
use crate::{Edge, Model, Positions, Result};

/// A drawing suits a model up to this [imbalance](Balance::imbalance).
const MOST_IMBALANCE_TO_KEEP: f64 = 0.2;
/// One at another scale is taken for the model's own up to this. Other models' meshes come close.
const MOST_IMBALANCE_TO_RESCALE: f64 = 0.05;
/// ForceAtlas2 never cools, so it makes its way from any drawing with less [tangle](Balance::tangle).
const TANGLED: f64 = 0.8;
/// A scale within this factor of the best is left alone. ForceAtlas2 finds its own from further off.
const NEAR_SCALE: f64 = 1.6;
const NEAR_SCALE_IF_WARM: f64 = 8.0;
/// A drawing whose centre is this many radii from the origin has coordinates of another kind.
const FAR_OFF: f64 = 1.0;
/// A drawing that only had the wrong scale gets this share of the usual temperature.
const TOUCH_UP: f64 = 0.15;
/// ForceAtlas2 undoes any tangle of fewer nodes than this by itself.
const FEW_NODES: usize = 50;

enum Remedy {
    Rescale { centre: Vec<f32>, factor: f64 },
    PlaceAnew,
}

impl Layout {
    /// Makes the positions suit the model, unless they have been weighed since they last came from
    /// outside. The arguments are those of [`build_keeping`](super::LayoutBuilder::build_keeping).
    pub fn refit(
        &mut self,
        stages: Option<&mut Vec<Positions>>,
        watch: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<()> {
        let is_foreign = std::mem::take(&mut self.needs_refit);
        if !is_foreign || self.simulation.world().has_fixed_nodes() {
            return Ok(());
        }
        let old = self.positions()?;
        let world = self.simulation.world();
        match remedy(world, &old) {
            None => Ok(()),
            Some(Remedy::PlaceAnew) => self.place_anew(stages, watch),
            Some(Remedy::Rescale { centre, factor }) => {
                let mut new = old.clone();
                new.rescale_from(&centre, factor);
                world.restore_hidden(&mut new, &old);
                let state =
                    self.at_rest(None, new)?.cooled(TOUCH_UP, self.simulation.world().rules());
                self.simulation.reset(state)
            }
        }
    }

    /// Places the nodes that are shown as a new layout would, turned to match where they are now.
    pub fn place_anew(
        &mut self,
        mut stages: Option<&mut Vec<Positions>>,
        mut watch: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<()> {
        self.wake_all()?;
        (self.needs_refit, self.was_packed, self.aim) = (false, false, Aim::Steps);
        self.simulation.set_aim(Aim::of_settling(self.will_pack(), self.dimensions));
        let old = self.positions()?;
        let (world, engine) = self.simulation.world_and_engine();
        let shown = Vec::from_iter((0..old.len()).filter(|&node| !world.filter().hides(node)));
        let part = world.is_filtered().then(|| shown_part(world, &shown));
        let communities = self.communities.as_deref().filter(|_| part.is_none());
        let shown_stages = stages.as_deref_mut().filter(|_| part.is_none());
        let shown_world = part.as_ref().unwrap_or(world);
        let relaxer = Relaxer::new(shown_world.system(), engine, &mut watch, shown_stages);
        let start = Start::unplaced(self.dimensions, shown.len());
        let placed = placement::place(relaxer, shown_world, Init::Multilevel, start, communities)?;
        let mut new = old.clone();
        for (&node, point) in shown.iter().zip(&placed) {
            new.point_mut(node).copy_from_slice(point);
        }
        if let Some(turn) = placement::likeness(world.csr(), &new, &old, |_| true) {
            for positions in stages.into_iter().flatten().chain([&mut new]) {
                placement::turn(positions, turn);
            }
        }
        world.restore_hidden(&mut new, &old);
        self.start_afresh(None, new)
    }

    /// Whether the positions have yet to be [weighed](Self::refit) against the model.
    pub fn awaits_refit(&self) -> bool {
        self.needs_refit
    }

    /// Takes the positions for those of an earlier run of this layout, to go on from as they are.
    pub fn accept_positions(&mut self) {
        self.was_packed |= std::mem::take(&mut self.needs_refit);
    }
}

impl Model {
    /// Whether a drawing of a graph could be this model's own: its forces nearly balance there.
    pub fn suits(&self, graph: &Graph, positions: &Positions) -> bool {
        let world = World::new(graph.clone(), Filter::default(), self.clone(), 0);
        graph.edge_count() > 0
            && positions.len() == graph.node_count()
            && remedy(&world, positions).is_none()
    }
}

fn remedy(world: &World, positions: &Positions) -> Option<Remedy> {
    let balance = Balance::new(world.system(), positions)?;
    let best = balance.best_scale();
    let is_near = |near: f64| best.is_some_and(|factor| factor.max(1.0 / factor) < near);
    let rescale = |factor| Remedy::Rescale { centre: balance.centre.clone(), factor };
    if world.rules().cools() {
        let is_in_place = is_near(NEAR_SCALE) && balance.eccentricity() <= FAR_OFF;
        let is_unsuited = !is_in_place || balance.imbalance(1.0) > MOST_IMBALANCE_TO_KEEP;
        let at_rest =
            || best.filter(|&factor| balance.imbalance(factor) <= MOST_IMBALANCE_TO_RESCALE);
        is_unsuited.then(|| at_rest().map_or(Remedy::PlaceAnew, rescale))
    } else {
        // Forces that balance at no scale, as without repulsion, have no good drawing to reach.
        let factor = best?;
        // Long edges are no tangle in a graph without structure, once its forces balance.
        let is_tangled = positions.len() >= FEW_NODES
            && balance.tangle() > TANGLED
            && balance.imbalance(factor) > MOST_IMBALANCE_TO_KEEP / 2.0;
        // Discs that are kept apart need more room than the forces between points would give.
        let needs_its_room = factor < 1.0 && world.rules().prevents_overlap();
        let has_scale = is_near(NEAR_SCALE_IF_WARM) || needs_its_room;
        if is_tangled { Some(Remedy::PlaceAnew) } else { (!has_scale).then(|| rescale(factor)) }
    }
}

/// The world of the nodes that pass its filter, numbered anew.
fn shown_part(world: &World, shown: &[usize]) -> World {
    let number = |node: u32| shown.partition_point(|&other| other < node as usize) as u32;
    let edges = world.shown_edges().edges().map(|edge| Edge {
        source: number(edge.source),
        target: number(edge.target),
        ..edge
    });
    let graph = Graph {
        csr: Csr::of_edges(shown.len(), edges, false),
        traits: Vec::from_iter(shown.iter().map(|&node| world.graph().traits_of(node))).into(),
        ..world.graph().clone()
    };
    world.successor(graph, Filter::default(), world.model().clone())
}
