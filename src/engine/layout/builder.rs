//! The choices that are made once, before a layout starts.

use std::ops::ControlFlow;

use super::Layout;
use super::simulation::Simulation;
use crate::engine::graph::Start;
use crate::engine::limits::{check_count, check_dimensions};
use crate::engine::placement::{self, Earlier, Init, Relaxer};
use crate::engine::solver::{Engine, Snapshot};
use crate::engine::system::{Aim, Filter, World};
use crate::{Backend, Communities, Graph, Model, Positions, Result};

/// Builds a [`Layout`].
///
/// ```
/// use forcemap::{Backend, Graph, Layout};
///
/// let graph = Graph::from_edges([(0, 1), (1, 2)])?;
/// let mut layout = Layout::builder(graph).backend(Backend::Cpu).dimensions(3).seed(7).build()?;
/// layout.step(100)?;
/// assert_eq!(layout.positions()?[2].len(), 3);
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct LayoutBuilder {
    graph: Graph,
    model: Model,
    dimensions: usize,
    seed: u64,
    init: Init,
    pack: Option<bool>,
    communities: Option<Communities>,
    earlier: Option<Earlier>,
    steps: Option<u64>,
    threads: usize,
    backend: Backend,
    #[cfg(feature = "gpu")]
    gpu: Option<crate::Gpu>,
}

impl LayoutBuilder {
    pub(super) fn new(graph: Graph) -> Self {
        Self {
            graph,
            model: Model::default(),
            dimensions: 2,
            seed: 1,
            init: Init::Auto,
            pack: None,
            communities: None,
            earlier: None,
            steps: None,
            threads: 0,
            backend: Backend::Auto,
            #[cfg(feature = "gpu")]
            gpu: None,
        }
    }

    /// Sets the force model and its settings. The default is ForceAtlas2 as Gephi sets it.
    pub fn model(mut self, model: impl Into<Model>) -> Self {
        self.model = model.into();
        self
    }

    /// Chooses the solver.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.backend = backend;
        self
    }

    /// Sets the number of dimensions, from 2 (the default) to
    /// [`MAX_DIMENSIONS`](crate::MAX_DIMENSIONS).
    pub fn dimensions(mut self, dimensions: usize) -> Self {
        self.dimensions = dimensions;
        self
    }

    /// Sets the seed of everything random. The default is 1.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Chooses where the nodes start that the graph gives no position.
    pub fn init(mut self, init: Init) -> Self {
        self.init = init;
        self
    }

    /// Says whether a run makes a compact map, or keeps the plain forces. For a compact map,
    /// ForceAtlas2's gravity grows with the distance while the drawing settles, and the components
    /// are then [packed](crate::pack), with the small ones enlarged to match the largest.
    ///
    /// With `None`, the default, a run until settled does so. With `true`, a run of a set number of
    /// steps ends by packing too. While any node is fixed, nothing is packed.
    pub fn pack(mut self, pack: impl Into<Option<bool>>) -> Self {
        self.pack = pack.into();
        self
    }

    /// Gives a [neighbour embedding](crate::NeighborEmbedding) the graph's communities, each of
    /// which it starts in one piece. Otherwise it finds its own.
    pub fn communities(mut self, communities: Communities) -> Self {
        self.communities = Some(communities);
        self
    }

    /// Starts from a drawing of a graph much like this one, and keeps its arrangement. That takes the
    /// place of all other starts, apart from those of fixed nodes.
    pub fn resemble(mut self, earlier: impl Into<Option<Earlier>>) -> Self {
        self.earlier = earlier.into();
        self
    }

    /// Says how many steps will be taken, which [`Backend::Auto`] goes by. The default is a run until settled.
    pub fn expected_steps(mut self, steps: impl Into<Option<u64>>) -> Self {
        self.steps = steps.into();
        self
    }

    /// Gives the CPU solver this many threads of its own. With 0, the default, it shares rayon's
    /// global pool. The result does not depend on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Runs on this device, in place of the [shared](crate::Gpu::shared) one. [`Backend::Auto`]
    /// then takes it whatever its kind and the graph's size.
    #[cfg(feature = "gpu")]
    pub fn gpu(mut self, gpu: crate::Gpu) -> Self {
        self.gpu = Some(gpu);
        self
    }

    /// Checks the options, places the nodes and starts the solver.
    pub fn build(self) -> Result<Layout> {
        self.build_with(|_| ControlFlow::Continue(()))
    }

    /// As [`build`](Self::build), telling `watch` what share of a multilevel placement is done.
    /// If it breaks, the rest is placed roughly and at once.
    pub fn build_with(self, watch: impl FnMut(f32) -> ControlFlow<()>) -> Result<Layout> {
        self.build_keeping(None, watch)
    }

    /// As [`build_with`](Self::build_with), adding to `stages` the drawing at each coarse level of
    /// a multilevel placement, with every node where its cluster is. They serve to animate it.
    pub fn build_keeping(
        self,
        stages: Option<&mut Vec<Positions>>,
        watch: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Layout> {
        self.build_announcing(|| (), stages, watch)
    }

    /// Also calls `has_chosen` once no device is being timed any more, which other work would upset.
    pub(crate) fn build_announcing(
        mut self,
        has_chosen: impl FnOnce(),
        stages: Option<&mut Vec<Positions>>,
        mut watch: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Layout> {
        check_dimensions(self.dimensions)?;
        self.model.check(self.dimensions)?;
        if let Some(communities) = &self.communities {
            let members = communities.membership().len();
            check_count("nodes in the communities", members, self.graph.node_count())?;
        }
        if let Some(Earlier { start, .. }) = &self.earlier {
            check_count("counterparts", start.placed.len(), self.graph.node_count())?;
        }
        let mut engine = Engine::new(self.backend, self.threads)?;
        let given = self.graph.start.take().map(|own| own.with_dimensions(self.dimensions));
        let (has_given, nodes) = (given.is_some(), self.graph.node_count());
        let mut world = World::new(self.graph, Filter::default(), self.model, self.seed);
        if let Some(given) = &given {
            world.anchor(&given.positions, |node| given.placed[node]);
        }
        let earlier = self.earlier.as_ref();
        let will_pack = self.pack != Some(false) && !world.has_fixed_nodes();
        world.set_aim(Aim::of_settling(will_pack, self.dimensions));
        #[cfg(feature = "gpu")]
        engine.launch(self.gpu, world.system(), self.dimensions, self.steps);
        has_chosen();
        let relaxer = Relaxer::new(world.system(), &mut engine, &mut watch, stages);
        let start = given.unwrap_or_else(|| Start::unplaced(self.dimensions, nodes));
        let (placed, communities) = (start.placed_count(), self.communities.as_ref());
        let (positions, warmth) = match earlier {
            Some(earlier) => placement::place_as_before(relaxer, earlier, start, communities)?,
            None => (placement::place(relaxer, &world, self.init, start, communities)?, 1.0),
        };
        // A start that is only partly given is never refitted, since that would move the given nodes.
        let is_scattered = placed == 0 && !self.init.is_multilevel(0, world.system());
        let needs_refit = earlier.is_none() && (placed == positions.len() || is_scattered);
        let state = Snapshot::at_rest(positions, world.rules()).cooled(warmth, world.rules());
        let mut simulation = Simulation::start(world, engine, state)?;
        if has_given {
            simulation.distrust_positions();
        }
        Ok(Layout {
            simulation,
            dimensions: self.dimensions,
            pack: self.pack,
            needs_refit,
            communities: self.communities.map(Into::into),
            // Components then keep their bearings.
            was_packed: earlier.is_some() || placed > 0,
            homes: self
                .earlier
                .map(|own| own.start)
                .filter(|own| !own.placed.contains(&false))
                .map(|own| own.with_dimensions(self.dimensions).positions),
            settling: None,
            last_verdict: None,
            revision_at_end: 0,
            aim: Aim::Steps,
            ending: None,
            look: None,
            resting_speed: 1.0,
        })
    }

    /// As [`build`](Self::build), on a thread of its own, so that the caller's is never blocked.
    /// Dropping the future cuts the placement short.
    #[cfg(feature = "gpu")]
    pub async fn build_async(self) -> Result<Layout> {
        use crate::engine::support::background::in_background;
        use crate::engine::support::stop_if;
        in_background(|is_dropped| self.build_with(|_| stop_if(is_dropped()))).await
    }
}
