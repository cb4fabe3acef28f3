//! The choices that make a map, and what follows from them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Previous;
use super::paths::{is_animation, is_graph_file, try_paths};
use crate::engine::check_dimensions;
#[cfg(feature = "gpu")]
use crate::engine::{Aim, Launch, World};
use crate::formats::{Format, InputFile};
use crate::picture::{Painter, Style};
use crate::regions::given::RegionNames;
use crate::{
    Backend, Error, Graph, Init, Layout, LayoutBuilder, Leiden, Model, NeighborEmbedding, Result,
};

/// How a network becomes a map. Start from [`layout`](Self::layout) or [`map`](Self::map).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recipe {
    /// The force model and its settings.
    pub model: Model,
    /// The solver.
    pub backend: Backend,
    /// The device to run on, as for [`LayoutBuilder::gpu`](crate::LayoutBuilder::gpu).
    #[cfg(feature = "gpu")]
    pub gpu: Option<crate::Gpu>,
    /// As for [`LayoutBuilder::threads`](crate::LayoutBuilder::threads).
    pub threads: usize,
    /// From 2 to 16.
    pub dimensions: usize,
    /// The seed of the layout and of the communities.
    pub seed: u64,
    /// Whether nodes start at the network's positions. Fixed nodes always do, as do those that an
    /// [`Input`](super::Input)'s node table places.
    pub keep_positions: bool,
    /// An earlier map that this one is to resemble. It takes the place of all other starts, apart from
    /// those of fixed nodes.
    pub previous: Option<Previous>,
    /// Where the other nodes start.
    pub init: Init,
    /// Gives the nodes [radii by degree](crate::Graph::radii_by_degree), from the first to the second.
    pub radii: Option<(f32, f32)>,
    /// As for [`LayoutBuilder::pack`](crate::LayoutBuilder::pack).
    pub pack: Option<bool>,
    /// Take exactly this many steps. By default the layout runs until it has settled.
    pub iterations: Option<u64>,
    /// The most steps of a run until settled.
    pub max_iterations: u64,
    /// The most time for the placement and the steps together.
    pub time_limit: Option<Duration>,
    /// More gives more and smaller communities.
    pub resolution: f64,
    /// The node attribute whose values are the communities. By default they are found from the edges.
    pub regions_by: Option<String>,
    /// The node attribute whose words name the regions. By default it is the label.
    pub name_by: Option<String>,
    /// Names that replace those.
    pub names: Option<RegionNames>,
    /// Whether the nodes get the attributes `community` and `community_name`, and the like for any
    /// districts and continents. They do in any case if the previous map has them.
    pub communities: bool,
    /// Whether to bend the edges that would cross a node.
    pub route_edges: bool,
    /// How pictures and pages look.
    pub style: Style,
    /// Whether GEXF and GraphML carry the picture's colours and sizes.
    pub looks: bool,
    /// The files that the map will be saved as, if they are known. The job then tries them before it
    /// begins, opens a GPU and works out colours beside other work, and frees the network's edges
    /// unless one needs them. For a `.gif` it records the layout as it unfolds.
    pub outputs: Option<Vec<PathBuf>>,
    /// The same for its [table of regions](super::Map::save_regions).
    pub region_table: Option<PathBuf>,
    /// Files that the network or its regions came from, beside those that the job itself reads. No
    /// output replaces one with less.
    pub input_files: Vec<InputFile>,
}

impl Recipe {
    /// Gephi's ForceAtlas2, from any positions that the network has.
    pub fn layout() -> Self {
        let Leiden { resolution, seed } = Leiden::default();
        Self {
            model: Model::default(),
            backend: Backend::Auto,
            #[cfg(feature = "gpu")]
            gpu: None,
            threads: 0,
            dimensions: 2,
            seed,
            keep_positions: true,
            previous: None,
            init: Init::Auto,
            radii: None,
            pack: None,
            iterations: None,
            max_iterations: 10_000,
            time_limit: None,
            resolution,
            regions_by: None,
            name_by: None,
            names: None,
            communities: false,
            route_edges: false,
            style: Style::default(),
            looks: false,
            outputs: None,
            region_table: None,
            input_files: Vec::new(),
        }
    }

    /// The most readable map: a neighbour embedding, with the communities as named regions.
    pub fn map() -> Self {
        Self {
            model: NeighborEmbedding::default().into(),
            keep_positions: false,
            init: Init::Multilevel,
            communities: true,
            style: Style { atlas: true, ..Style::default() },
            looks: true,
            ..Self::layout()
        }
    }

    /// Its layout alone, for a graph that needs no names and no outputs.
    pub fn builder(&self, graph: Graph) -> LayoutBuilder {
        let builder = Layout::builder(graph).model(self.model.clone()).backend(self.backend);
        let builder = builder.threads(self.threads).dimensions(self.dimensions).seed(self.seed);
        #[cfg(feature = "gpu")]
        let builder = if let Some(gpu) = &self.gpu { builder.gpu(gpu.clone()) } else { builder };
        builder.init(self.init).pack(self.pack).expected_steps(self.iterations)
    }

    /// Finds what would only fail after the work.
    pub(crate) fn check(&self) -> Result<()> {
        self.check_values()?;
        try_paths(self.outputs.as_deref().unwrap_or_default(), self.region_table.as_deref())
    }

    pub(super) fn check_values(&self) -> Result<()> {
        Leiden { resolution: self.resolution, seed: self.seed }.check()?;
        check_dimensions(self.dimensions)?;
        self.model.check(self.dimensions)?;
        self.style.check()?;
        if self.route_edges && self.dimensions != 2 {
            return Err(Error::Unsupported("edges can only be routed in two dimensions".into()));
        }
        Ok(())
    }

    /// Starts to make the device ready, if it is sure to be needed. A window opens its own, and knows
    /// no outputs.
    #[cfg(feature = "gpu")]
    pub(super) fn launch(&self) -> Option<Launch> {
        let is_sure =
            self.backend == Backend::Gpu && self.dimensions <= 3 && self.outputs.is_some();
        let aim = Aim::of_settling(self.pack != Some(false), self.dimensions);
        let world = is_sure.then(|| World::of_model(self.model.clone(), aim))?;
        Some(Launch::of(self.gpu.clone(), world.system(), self.dimensions))
    }

    /// Whether it asks for other regions, or other words for them, than a stored map has.
    #[cfg(feature = "viewer")]
    pub(crate) fn chooses_regions(&self) -> bool {
        self.regions_by.is_some() || self.name_by.is_some() || self.previous.is_some()
    }

    pub(super) fn stores_regions(&self) -> bool {
        self.communities
            || self.previous.as_ref().is_some_and(|own| own.network.has_stored_regions())
    }

    /// Whether the regions must be found before the layout.
    pub(super) fn needs_regions(&self) -> bool {
        let are_named = self.regions_by.is_some() || self.name_by.is_some() || self.names.is_some();
        self.stores_regions() || are_named || self.model.uses_affinities()
    }

    pub(super) fn will_save(&self, is_of_kind: impl Fn(&Path) -> bool) -> bool {
        self.outputs.iter().flatten().any(|path| is_of_kind(path))
    }

    pub(super) fn writes_looks_to(&self, path: &Path) -> bool {
        self.looks && matches!(Format::of_path(path), Some(Format::Gexf | Format::GraphMl))
    }

    pub(super) fn will_paint(&self) -> bool {
        let is_picture = |path: &Path| Painter::can_save(path) || is_animation(path);
        self.will_save(|path| is_picture(path) || self.writes_looks_to(path))
    }

    /// Whether an output may need the edges as the input listed them.
    pub(super) fn keeps_edges(&self) -> bool {
        self.outputs.is_none() || self.style.arrows || self.will_save(is_graph_file)
    }
}
