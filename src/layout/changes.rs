//! Changes between steps that leave the nodes and edges as they are.

use std::mem::discriminant;

use super::backend::moves_one_by_one;
use super::{Layout, World};
use crate::graph::{Csr, NodeTraits};
use crate::limits::{Quantity, check_count};
use crate::solver::{Change, Snapshot};
use crate::{Model, Positions, Result};

impl Layout {
    /// Changes the settings, or the model. A model that cools is [reheated](Self::reheat).
    pub fn set_model(&mut self, model: impl Into<Model>) -> Result<()> {
        let model = model.into();
        model.check(self.dimensions)?;
        let system = self.world.system();
        let same_solver = match (&model, self.model()) {
            (Model::Spring(new), Model::Spring(old)) => {
                new.move_by_rounds == old.move_by_rounds
                    || moves_one_by_one(system) && new.moves_one_by_one(system.rules.nodes)
            }
            (new, old) => discriminant(new) == discriminant(old),
        };
        if same_solver {
            self.world.model = model;
            return self.reheat();
        }
        let world =
            World::new(self.graph().clone(), self.world.filter.clone(), model, self.world.seed);
        let mut state = Snapshot::at_rest(self.positions()?, world.system().rules);
        state.control.iteration = self.progress().iteration;
        self.restart(Some(world), state)
    }

    /// Gives a model that cools its starting temperature back, so that it can follow a change.
    /// ForceAtlas2 never cools, and is left as it is.
    pub fn reheat(&mut self) -> Result<()> {
        self.world.refresh();
        if !self.world.system().rules.cools() {
            return Ok(());
        }
        self.change(Change::Reheat)
    }

    /// Puts a node, fixed or not, at a point.
    pub fn move_node(&mut self, node: u32, point: &[f32]) -> Result<()> {
        let index = self.graph().check_node(node)?;
        check_count("coordinates", point.len(), self.dimensions)?;
        point
            .iter()
            .try_for_each(|&x| Quantity::COORDINATE.check(x, format_args!("node {node}")))?;
        self.change(Change::Position { node: index, point })?;
        if let Some(checkpoint) = &mut self.checkpoint {
            checkpoint.state.positions.point_mut(index).copy_from_slice(point);
        }
        let earlier = self.moved_to.insert(point.iter().map(|x| x.to_bits()).collect(), node);
        // With every node moved, they might also lie on one line.
        self.maybe_degenerate |= earlier.is_some_and(|other| other != node)
            || self.moved_to.len() == self.graph().node_count();
        Ok(())
    }

    /// Puts every node, fixed or not, somewhere new, and starts the speed afresh.
    pub fn set_positions(&mut self, positions: Positions) -> Result<()> {
        check_count("positions", positions.len(), self.graph().node_count())?;
        check_count("dimensions", positions.dimensions(), self.dimensions)?;
        self.catch_up()?;
        self.world.refresh();
        let mut state = Snapshot::at_rest(positions, self.world.system().rules);
        state.control.iteration = self.progress().iteration;
        self.restart(None, state)?;
        self.maybe_degenerate = true;
        Ok(())
    }

    /// Holds a node where it is, or releases it.
    pub fn set_fixed(&mut self, node: u32, fixed: bool) -> Result<()> {
        self.change_node(node, |traits| traits.fixed = fixed)
    }

    /// Sets a node's radius, for preventing overlap.
    pub fn set_size(&mut self, node: u32, size: f32) -> Result<()> {
        Quantity::SIZE.check(size, format_args!("node {node}"))?;
        self.change_node(node, |traits| traits.size = size)
    }

    /// Sets a node's mass. `None` goes back to one more than its degree.
    pub fn set_mass(&mut self, node: u32, mass: impl Into<Option<f32>>) -> Result<()> {
        let mass = mass.into();
        Quantity::MASS.check(mass.unwrap_or(1.0), format_args!("node {node}"))?;
        self.change_node(node, |traits| traits.mass = mass)
    }

    /// Sets the weight of an edge.
    pub fn set_weight(&mut self, source: u32, target: u32, weight: f32) -> Result<()> {
        Quantity::WEIGHT
            .check(weight, format_args!("the edge from node {source} to node {target}"))?;
        let (source, target) = self.graph().find_edge(source, target)?;
        let set = |csr: &mut Csr| {
            let entries = csr.find(source, target)?;
            entries.iter().for_each(|&entry| csr.set_weight(entry, weight));
            Some(entries)
        };
        let in_graph = set(&mut self.world.graph.csr);
        let shown = self.world.filtered.as_mut().map_or(in_graph, set);
        self.world.weight_changed();
        let mut ends = [source, target].into_iter().zip(shown.into_iter().flatten());
        ends.try_for_each(|(node, entry)| self.change(Change::Weight { node, entry }))
    }

    fn change_node(&mut self, node: u32, change: impl FnOnce(&mut NodeTraits)) -> Result<()> {
        let node = self.graph().check_node(node)?;
        change(&mut self.world.graph.traits[node]);
        self.world.node_changed(node);
        self.change(Change::Node(node))
    }

    fn change(&mut self, change: Change<'_>) -> Result<()> {
        self.recovering(|solver, system| solver.change(system, change))
    }
}
