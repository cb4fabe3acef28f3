//! Changes between steps that leave the nodes and edges as they are.

use std::mem::discriminant;

use super::Layout;
use crate::engine::limits::{Quantity, check_count};
use crate::engine::solver::{Change, Snapshot, moves_one_by_one};
use crate::engine::system::{Aim, World};
use crate::{Model, NodeProperty, Positions, Result};

impl Layout {
    /// Changes the settings, or the model. A model that cools is [reheated](Self::reheat).
    pub fn set_model(&mut self, model: impl Into<Model>) -> Result<()> {
        let model = model.into();
        model.check(self.dimensions)?;
        self.wake_all()?;
        if model.fits_to_fixed() && !self.model().fits_to_fixed() {
            let positions = self.positions()?;
            self.simulation.change(|world| {
                world.anchor(&positions, |_| true);
                None
            })?;
        }
        let world = self.simulation.world();
        let same_solver = match (&model, self.model()) {
            (Model::Spring(new), Model::Spring(old)) => {
                let stays_one_by_one = moves_one_by_one(world.system())
                    && new.local_temperature().moves_one_by_one(world.rules().nodes);
                new.move_by_rounds == old.move_by_rounds || stays_one_by_one
            }
            (Model::NeighborEmbedding(new), Model::NeighborEmbedding(old)) => {
                new.reads_weights_as(old)
            }
            (new, old) => discriminant(new) == discriminant(old),
        };
        if same_solver {
            return self.simulation.change(|world| {
                world.set_settings(model);
                world.rules().cools().then_some(Change::Reheat)
            });
        }
        let is_other_kind = discriminant(&model) != discriminant(self.model());
        let world = world.successor(world.graph().clone(), world.filter().clone(), model);
        let positions = self.positions()?;
        self.start_afresh(Some(world), positions)?;
        self.needs_refit |= is_other_kind;
        Ok(())
    }

    /// Puts a node, fixed or not, at a point. In a drawing that has settled, only its surroundings follow.
    pub fn move_node(&mut self, node: u32, point: &[f32]) -> Result<()> {
        let index = self.graph().check_node(node)?;
        check_count("coordinates", point.len(), self.dimensions)?;
        for &x in point {
            Quantity::COORDINATE.check(x, format_args!("node {node}"))?;
        }
        self.doze()?;
        self.simulation.change(|_| [Change::Position { node: index, point }])?;
        self.wake_round(index)
    }

    /// Puts every node, fixed or not, somewhere new, and starts the speed afresh.
    pub fn set_positions(&mut self, positions: Positions) -> Result<()> {
        check_count("positions", positions.len(), self.graph().node_count())?;
        check_count("dimensions", positions.dimensions(), self.dimensions)?;
        self.wake_all()?;
        self.start_afresh(None, positions)?;
        self.aim = Aim::Steps;
        self.simulation.distrust_positions();
        (self.was_packed, self.needs_refit, self.last_verdict) = (true, true, None);
        Ok(())
    }

    /// Holds a node where it is, or releases it.
    pub fn set_fixed(&mut self, node: u32, fixed: bool) -> Result<()> {
        self.set_property(node, NodeProperty::Fixed, f32::from(fixed))
    }

    /// Sets a node's radius, for preventing overlap.
    pub fn set_size(&mut self, node: u32, size: f32) -> Result<()> {
        self.set_property(node, NodeProperty::Size, size)
    }

    /// Sets a node's mass. `None` goes back to one more than its degree.
    pub fn set_mass(&mut self, node: u32, mass: impl Into<Option<f32>>) -> Result<()> {
        self.set_property(node, NodeProperty::Mass, mass)
    }

    /// Sets any property of a node. `None` goes back to its default.
    pub fn set_property(
        &mut self,
        node: u32,
        property: NodeProperty,
        value: impl Into<Option<f32>>,
    ) -> Result<()> {
        let node = self.graph().check_node(node)?;
        let value = value.into();
        property.check(node, value)?;
        let is_flag = property == NodeProperty::Fixed;
        if is_flag { self.doze() } else { self.wake_all() }?;
        self.simulation.change(|world| {
            world.alter_node(node, |traits| property.write(traits, value));
            [Change::Node(node)]
        })?;
        if value == Some(1.0) { Ok(()) } else { self.wake_round(node) }
    }

    /// Sets the weight of an edge.
    pub fn set_weight(&mut self, source: u32, target: u32, weight: f32) -> Result<()> {
        Quantity::WEIGHT
            .check(weight, format_args!("the edge from node {source} to node {target}"))?;
        let (source, target) = self.graph().find_edge(source, target)?;
        self.wake_all()?;
        self.simulation.change(|world| {
            let entries = world.set_weight(source, target, weight).into_iter();
            entries.map(|(node, entry)| Change::Weight { node, entry })
        })
    }

    /// Goes on from rest at these positions, keeping only the count of steps.
    pub(super) fn start_afresh(
        &mut self,
        world: Option<World>,
        positions: Positions,
    ) -> Result<()> {
        let state = self.at_rest(world.as_ref(), positions)?;
        self.simulation.restart(world, state)
    }

    pub(super) fn at_rest(
        &mut self,
        world: Option<&World>,
        positions: Positions,
    ) -> Result<Snapshot> {
        let iteration = self.simulation.control()?.iteration;
        let mut state =
            Snapshot::at_rest(positions, world.unwrap_or(self.simulation.world()).rules());
        state.control.iteration = iteration;
        Ok(state)
    }
}
