//! A layout's graph, filter and model, and what solvers are shown of them.

use std::f64::consts::PI;
use std::sync::OnceLock;

use super::affinity::Affinities;
use super::anchors::Anchors;
use super::sleep::{Sleep, disturbed};
use super::{Particle, System};
use crate::Positions;
use crate::engine::graph::{Csr, Graph, NodeTraits, Renumbering};
use crate::engine::model::{FarField, GraphStatistics, Model, Rules, WeightStatistics};
use crate::engine::support::square;

/// From this [flatness](Csr::flatness) on, the hops between its nodes give a graph a shape.
pub(crate) const MESHLIKE: f32 = 0.02;

/// What the steps to come are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// Each is the model's plain step.
    Steps,
    /// Only the drawing at their end matters, so they may take short cuts.
    Drawing,
    /// The same, and the forces may differ to make the drawing compact.
    CompactMap,
}

impl Aim {
    /// In space, stronger gravity would curl a sheet up.
    pub fn of_settling(will_pack: bool, dimensions: usize) -> Self {
        if will_pack && dimensions == 2 { Self::CompactMap } else { Self::Drawing }
    }
}

/// What is hidden. Nodes keep their numbers while they are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Filter {
    /// One flag for each node, or none.
    pub nodes: Vec<bool>,
    /// Sorted pairs of source and target.
    pub edges: Vec<(u32, u32)>,
}

impl Filter {
    pub fn hides(&self, node: usize) -> bool {
        self.nodes.get(node).is_some_and(|&hidden| hidden)
    }

    fn apply(&self, graph: &Graph) -> Option<Csr> {
        let shown = graph.edges().filter(|edge| {
            !self.hides(edge.source as usize)
                && !self.hides(edge.target as usize)
                && self.edges.binary_search(&(edge.source, edge.target)).is_err()
        });
        let hides_any = self.nodes.contains(&true) || !self.edges.is_empty();
        hides_any.then(|| Csr::of_edges(graph.node_count(), shown, false))
    }
}

/// What follows from a change is worked out when it is next asked for. So it is never stale, and
/// many small changes cost one count.
#[derive(Clone)]
pub(crate) struct World {
    graph: Graph,
    filter: Filter,
    /// The edges that pass the filter, if it hides anything.
    filtered: Option<Csr>,
    /// For a model that uses them.
    affinities: Option<Affinities>,
    model: Model,
    seed: u64,
    particles: Vec<Particle>,
    shown_nodes: usize,
    total_mass: OnceLock<f64>,
    /// Of the weights, and of their inverses.
    weights: OnceLock<[WeightStatistics; 2]>,
    anchors: Option<Anchors>,
    aim: Aim,
    /// `None` while all nodes are awake.
    sleep: Option<Sleep>,
    flatness: f32,
    rules: OnceLock<Rules>,
}

impl World {
    pub fn new(graph: Graph, filter: Filter, model: Model, seed: u64) -> Self {
        let mut world = Self {
            filtered: filter.apply(&graph),
            affinities: None,
            shown_nodes: (0..graph.node_count()).filter(|&node| !filter.hides(node)).count(),
            graph,
            filter,
            model,
            seed,
            particles: Vec::new(),
            total_mass: OnceLock::new(),
            weights: OnceLock::new(),
            anchors: None,
            aim: Aim::Steps,
            sleep: None,
            flatness: 0.0,
            rules: OnceLock::new(),
        };
        if let Model::NeighborEmbedding(settings) = &world.model {
            let csr = world.csr();
            (world.flatness, world.affinities) = rayon::join(
                || csr.flatness(),
                || Some(Affinities::of(csr, settings.strength(csr))),
            );
        }
        world.particles = (0..world.graph.node_count()).map(|node| world.particle(node)).collect();
        world
    }

    /// A world without nodes, which still has the model's laws.
    #[cfg(feature = "gpu")]
    pub fn of_model(model: Model, aim: Aim) -> Self {
        let csr = Csr::of_edges(0, std::iter::empty(), false);
        let graph = Graph {
            csr,
            undirected: false,
            self_loops: 0,
            traits: Default::default(),
            start: None,
        };
        Self { aim, ..Self::new(graph, Filter::default(), model, 0) }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The edges that are shown, weighted as the model sees them.
    pub fn csr(&self) -> &Csr {
        self.affinities.as_ref().map_or(self.shown_edges(), |affinities| &affinities.csr)
    }

    /// The same with their own weights.
    pub fn shown_edges(&self) -> &Csr {
        self.filtered.as_ref().unwrap_or(&self.graph.csr)
    }

    pub fn is_filtered(&self) -> bool {
        self.filtered.is_some()
    }

    /// Puts the hidden nodes back where they were `before`.
    pub fn restore_hidden(&self, positions: &mut Positions, before: &Positions) {
        for node in (0..before.len()).filter(|&node| self.filter().hides(node)) {
            positions.point_mut(node).copy_from_slice(&before[node]);
        }
    }

    /// Whether this is a neighbour embedding of a graph whose hops say little of its shape. Its map
    /// is round.
    pub fn is_small_world(&self) -> bool {
        self.model.uses_affinities() && self.flatness < MESHLIKE
    }

    pub fn particles(&self) -> &[Particle] {
        &self.particles
    }

    pub fn rules(&self) -> &Rules {
        self.rules.get_or_init(|| {
            let may_keep = self.aim != Aim::Steps && self.shown_nodes >= FarField::KEPT_FROM_NODES;
            let rules = self.model.rules(&self.statistics()).keeping_far_field(may_keep);
            let rules = Rules { moves_only_awake: self.is_asleep(), ..rules };
            let Some(anchors) = self.anchors.filter(|_| self.model.fits_to_fixed()) else {
                return rules;
            };
            let unit = anchors.unit_for(rules.typical_edge);
            rules.rescaled(unit, anchors.centre)
        })
    }

    /// Takes note of where the fixed nodes are, for a model that fits its forces to them.
    pub fn anchor(&mut self, positions: &Positions, is_placed: impl Fn(usize) -> bool) {
        self.anchors = Anchors::of(self.system(), positions, is_placed);
        self.rules.take();
    }

    /// Whether the fixed nodes lie too close together to hold the free ones between them.
    pub fn is_cramped(&self) -> bool {
        self.anchors.is_some_and(|anchors| anchors.are_too_close_for(self.rules().typical_edge))
    }

    /// The world that follows this one when the graph, the filter or the kind of model changes.
    pub fn successor(&self, graph: Graph, filter: Filter, model: Model) -> Self {
        let fresh = Self::new(graph, filter, model, self.seed);
        Self { anchors: self.anchors, aim: self.aim, ..fresh }
    }

    pub fn system(&self) -> System<'_> {
        let seed = self.seed as u32 ^ (self.seed >> 32) as u32;
        System { csr: self.csr(), nodes: &self.particles, rules: self.rules(), seed }
    }

    /// Changes the settings. Another kind of model needs a new world, since masses may differ.
    pub fn set_settings(&mut self, model: Model) {
        self.model = model;
        self.rules.take();
    }

    pub fn set_aim(&mut self, aim: Aim) {
        if std::mem::replace(&mut self.aim, aim) != aim {
            self.rules.take();
        }
    }

    pub fn has_fixed_nodes(&self) -> bool {
        self.graph.traits.iter().any(|traits| traits.fixed)
    }

    pub fn alter_node(&mut self, node: usize, alter: impl FnOnce(&mut NodeTraits)) {
        alter(&mut self.graph.traits_mut()[node]);
        let new = Particle { awake: self.particles[node].awake, ..self.particle(node) };
        let old = std::mem::replace(&mut self.particles[node], new);
        if old.mass != new.mass || (old.size != new.size && self.model.uses_affinities()) {
            self.total_mass.take();
            self.rules.take();
        }
    }

    /// Returns each entry of the shown edges whose weight changed, with its row.
    pub fn set_weight(&mut self, source: usize, target: usize, weight: f32) -> Vec<(usize, usize)> {
        let set = |csr: &mut Csr| {
            let entries = csr.find(source, target)?;
            entries.iter().for_each(|&(_, entry)| csr.set_weight(entry, weight));
            Some(entries)
        };
        self.weights.take();
        self.rules.take();
        let in_graph = set(&mut self.graph.csr);
        let entries = self.filtered.as_mut().map_or(in_graph, set);
        let shown = self.filtered.as_ref().unwrap_or(&self.graph.csr);
        match &mut self.affinities {
            Some(affinities) => affinities.update(shown, [source, target]),
            None => entries.map_or(Vec::new(), Vec::from),
        }
    }

    /// Whether only the nodes near a change move.
    pub fn is_asleep(&self) -> bool {
        self.sleep.is_some()
    }

    /// Those nodes.
    pub fn awake(&self) -> &[u32] {
        self.sleep.as_ref().map_or(&[], |sleep| &sleep.awake)
    }

    /// Puts all nodes to sleep, or wakes them all. Returns those whose particles have changed.
    pub fn set_asleep(&mut self, is_asleep: bool) -> Vec<u32> {
        let Sleep { awake, edited } = self.sleep.take().unwrap_or_default();
        self.sleep = is_asleep.then_some(Sleep { awake: Vec::new(), edited });
        self.rules.take();
        awake.iter().for_each(|&node| self.particles[node as usize].awake = false);
        awake
    }

    /// Wakes some nodes, each [disturbed] by a share, and their surroundings. Returns those that slept.
    pub fn wake(&mut self, sources: impl Iterator<Item = (usize, f32)>) -> Vec<u32> {
        let nodes = if self.is_asleep() { disturbed(self.csr(), sources) } else { Vec::new() };
        let slept = |&node: &usize| !std::mem::replace(&mut self.particles[node].awake, true);
        let woken = Vec::from_iter(nodes.into_iter().filter(slept).map(|node| node as u32));
        self.sleep.iter_mut().for_each(|sleep| sleep.awake.extend(&woken));
        woken
    }

    /// Sleeps on as the world `before` an edit did, apart from the surroundings of the nodes that it
    /// `touched`. Each of those is listed once for each link that it won or lost, or else once.
    pub fn sleep_on(&mut self, before: &Self, renumbering: &Renumbering, touched: &[usize]) {
        let Some(Sleep { awake, edited }) = &before.sleep else { return };
        let runs = || touched.chunk_by(PartialEq::eq);
        let sleep = Sleep { awake: Vec::new(), edited: edited + runs().count() };
        self.sleep = Some(sleep).filter(|sleep| !sleep.is_outgrown(self.particles.len()));
        self.rules.take();
        self.wake(awake.iter().filter_map(|&node| Some((renumbering.of(node as usize)?, 0.0))));
        let csr = self.csr().clone();
        let share = |run: &[usize]| run.len() as f32 / csr.degree(run[0]).max(run.len()) as f32;
        self.wake(runs().map(|run| (run[0], share(run))));
    }

    fn particle(&self, node: usize) -> Particle {
        let traits = self.graph.traits_of(node);
        if self.filter.hides(node) {
            return Particle::HIDDEN;
        }
        let mass = match self.model.uses_masses() {
            true => traits.mass.unwrap_or(1.0 + self.csr().degree(node) as f32),
            false => 1.0,
        };
        Particle { mass, size: traits.size, fixed: traits.fixed, awake: false }
    }

    fn statistics(&self) -> GraphStatistics<'_> {
        let masses = self.particles.iter().map(|particle| f64::from(particle.mass));
        let discs = self.particles.iter().map(|particle| PI * square(f64::from(particle.size)));
        // Affinities are used as they are, so they need no statistics.
        let weighed =
            || if self.affinities.is_some() { self.csr().unweighted() } else { self.csr().clone() };
        GraphStatistics {
            nodes: self.shown_nodes,
            edges: self.csr().edge_count(),
            is_compact: self.aim == Aim::CompactMap,
            flatness: self.flatness,
            total_mass: *self.total_mass.get_or_init(|| masses.sum()),
            disc_area: if self.model.uses_affinities() { discs.sum() } else { 0.0 },
            weights: self.weights.get_or_init(|| WeightStatistics::of(&weighed())),
        }
    }
}
