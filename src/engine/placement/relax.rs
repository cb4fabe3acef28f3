//! Runs a solver on one level of a placement, and tells the caller how the placement is going.

use std::ops::ControlFlow;

use web_time::Instant;

use super::coarsen::CoarseGraph;
use super::orientation::{orientation, turn};
use crate::engine::communities::leiden;
use crate::engine::graph::Partition;
use crate::engine::model::{FarField, Rules, WeightRule};
use crate::engine::solver::{Engine, Snapshot};
use crate::engine::system::System;
use crate::{Error, Positions, Result};

/// How many steps pass between two calls of the progress callback.
const BATCH: u64 = 8;
/// An animation starts from about this many clusters.
const FIRST_STAGE: usize = 4;
/// In a large graph, a level works its far field out at one step in this many.
const FAR_FIELD_PERIOD: u64 = 7;
/// A level of fewer nodes decides the large shapes, and is cheap. It never keeps its far field, and
/// a whole graph that is smaller gets the time of one this large.
pub(super) const SMALL_LEVEL: usize = 5000;

pub(crate) struct Relaxer<'a, 'b> {
    pub whole: System<'a>,
    pub engine: &'a mut Engine,
    /// Is told the share that is done, and breaks to have the rest placed roughly and at once.
    watch: &'b mut dyn FnMut(f32) -> ControlFlow<()>,
    /// Gets the drawing at each coarse level, with every node where its cluster is.
    stages: Option<&'b mut Vec<Positions>>,
    /// False once the progress callback has asked for an end.
    is_wanted: bool,
}

impl<'a, 'b> Relaxer<'a, 'b> {
    pub fn new(
        whole: System<'a>,
        engine: &'a mut Engine,
        watch: &'b mut dyn FnMut(f32) -> ControlFlow<()>,
        stages: Option<&'b mut Vec<Positions>>,
    ) -> Self {
        Self { whole, engine, watch, stages, is_wanted: true }
    }

    /// The model's own rules, for a level whose weights already are what the attraction uses.
    pub(super) fn rules_for(&self, level: &CoarseGraph) -> Rules {
        let rules = self.whole.rules;
        let mass: f64 = level.nodes.iter().map(|node| f64::from(node.mass)).sum();
        let period = if rules.repulsion.is_short_range() {
            FarField::SHORT_RANGE_PERIOD
        } else {
            FAR_FIELD_PERIOD
        };
        Rules {
            far_field: FarField::every(period),
            nodes: level.nodes.len(),
            mean_mass: (mass / level.nodes.len().max(1) as f64) as f32,
            // A cluster has no size that could overlap.
            repulsion: rules.repulsion.between_points(),
            dissuade_hubs: false,
            weights: WeightRule::IDENTITY,
            ..rules.clone()
        }
        .keeping_far_field(self.keeps_far_field() && level.nodes.len() >= SMALL_LEVEL)
    }

    pub(super) fn keeps_far_field(&self) -> bool {
        self.whole.nodes.len() >= FarField::KEPT_FROM_NODES
    }

    pub(super) fn relax(
        &mut self,
        level: &mut CoarseGraph,
        rules: &Rules,
        steps: u64,
    ) -> Result<()> {
        if !self.is_wanted || level.nodes.iter().all(|node| node.fixed) {
            return Ok(());
        }
        let result = self.run(level, rules, steps).or_else(|cause| {
            self.engine.give_up_gpu(cause)?;
            self.run(level, rules, steps)
        });
        match result {
            // The layout itself will report it, when its settings can still be changed.
            Err(Error::Overflow) => Ok(()),
            result => result.map(|positions| level.positions = positions),
        }
    }

    /// Adds a level to the stages, if they are wanted. `chain` leads to it from the whole graph.
    pub(super) fn show<'p>(
        &mut self,
        level: &CoarseGraph,
        chain: impl Iterator<Item = &'p Partition>,
    ) {
        let Some(stages) = &mut self.stages else { return };
        let chain = Vec::from_iter(chain);
        let cluster = |node| chain.iter().fold(node, |node, link| link.of_nodes[node] as usize);
        let points = (0..self.whole.nodes.len()).flat_map(|node| &level.positions[cluster(node)]);
        stages.push(Positions::trusted(level.positions.dimensions(), points.copied().collect()));
    }

    /// Adds a drawing of the whole graph to the stages, if they are wanted.
    pub(super) fn show_drawing(&mut self, drawing: impl FnOnce() -> Positions) {
        if let Some(stages) = &mut self.stages {
            stages.push(drawing());
        }
    }

    /// Turns a finished drawing in the plane, and the stages that led to it.
    pub(super) fn orient(&mut self, positions: &mut Positions) {
        if positions.dimensions() == 2 {
            let csr = self.whole.csr;
            let orientation = self.engine.threads.run(|| orientation(csr, positions));
            let stages = self.stages.iter_mut().flat_map(|stages| stages.iter_mut());
            stages.chain([positions]).for_each(|positions| turn(positions, orientation));
        }
    }

    /// Adds stages for ever coarser clusters of the first level drawn, which no solver has seen.
    pub(super) fn show_clusters_of(&mut self, level: &CoarseGraph, chain: &[Partition]) {
        if self.stages.is_none() || level.nodes.len() <= FIRST_STAGE {
            return;
        }
        let found = leiden::clusters(&level.csr, 0, &mut || ControlFlow::Continue(()));
        if let Some(partition) = found.ok().and_then(|levels| levels.first().cloned()) {
            let mut coarser = level.merged(&partition);
            coarser.centre_on(level, &partition);
            let chain = [chain, &[partition]].concat();
            self.show_clusters_of(&coarser, &chain);
            self.show(&coarser, chain.iter());
        }
    }

    fn run(&mut self, level: &CoarseGraph, rules: &Rules, steps: u64) -> Result<Positions> {
        let start = Snapshot::at_rest(level.positions.clone(), rules);
        // The finest level takes the graph's own weights, so that the run can go on with its solver.
        let is_finest = level.csr.shares_links_with(self.whole.csr);
        let Rules { weights, dissuade_hubs, .. } = *self.whole.rules;
        let finest_rules = Rules { weights, dissuade_hubs, ..rules.clone() };
        let (csr, rules) =
            if is_finest { (self.whole.csr, &finest_rules) } else { (&level.csr, rules) };
        let system = System { csr, nodes: &level.nodes, rules, ..self.whole };
        let mut running = match is_finest {
            true => self.engine.start(system, &start)?,
            false => self.engine.start_level(system, &start)?,
        };
        drop(start);
        let size = (level.nodes.len() as f32 / self.whole.nodes.len() as f32).sqrt();
        for step in (0..steps).step_by(BATCH as usize) {
            // A level has about a quarter of the nodes of the next, and takes half its time.
            let done = size * (1.0 + step as f32 / steps as f32) / 2.0;
            self.is_wanted = (self.watch)(done).is_continue();
            if !self.is_wanted {
                break;
            }
            let started = Instant::now();
            running.solver_mut().step(system, BATCH.min(steps - step))?;
            self.engine.note_steps(&running, started);
        }
        let positions = running.solver_mut().positions()?;
        if is_finest {
            self.engine.park(csr, running);
        }
        Ok(positions)
    }
}
