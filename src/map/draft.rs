//! Everything that comes before the layout.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::events::Notifier;
use super::finding::Finder;
use super::parts::Parts;
use super::previous::Update;
use super::{
    Changes, Event, Input, ProgressCallback, Recipe, Regions, Stage, finding, graph, unwatched,
};
use crate::engine::check_count;
use crate::formats::{InputFile, Network, Purpose};
use crate::picture::Painter;
#[cfg(feature = "viewer")]
use crate::picture::look::Appearance;
use crate::{Communities, Graph, LayoutBuilder, Positions, Result, Warning};

/// A network that is ready to be laid out by a recipe. Its clones share all that is large.
///
/// [`finish`](Self::finish) makes it a map. To step the layout yourself, build it from
/// [`layout`](Self::layout), and hand its positions to [`at`](Self::at).
#[derive(Clone, Debug)]
pub struct Draft {
    pub(crate) recipe: Recipe,
    pub(crate) network: Arc<Network>,
    pub(crate) graph: Arc<Graph>,
    /// Only colours may need them. They are then found beside the layout, or when the window asks.
    regions: Arc<OnceLock<Arc<Regions>>>,
    warnings: Vec<Warning>,
    /// Only finding regions and laying out need them.
    pub(super) parts: Arc<OnceLock<Parts>>,
    pub(super) update: Option<Arc<Update>>,
    /// The device that is being made ready. Dropping it waits for that.
    #[cfg(feature = "gpu")]
    _launch: Option<Arc<crate::engine::Launch>>,
}

impl Draft {
    /// Reads a network, and prepares it as [`new`](Self::new) does.
    pub fn read(input: &Input, recipe: &Recipe, watch: impl ProgressCallback) -> Result<Self> {
        recipe.check()?;
        let notifier = &mut Notifier::new(watch);
        #[cfg(feature = "gpu")]
        let launch = recipe.launch();
        let network = notifier.stage(Stage::Reading, |_| input.read(recipe))?;
        let draft = Self::build(network, recipe, notifier)?.prepare(None, notifier)?;
        #[cfg(feature = "gpu")]
        let draft = Self { _launch: launch.map(Arc::new), ..draft };
        Ok(draft)
    }

    /// Builds the network's graph, and finds its communities if the layout or the attributes need them.
    pub fn new(
        mut network: Network,
        recipe: &Recipe,
        watch: impl ProgressCallback,
    ) -> Result<Self> {
        recipe.check()?;
        if !recipe.keep_positions {
            network.clear_positions();
        }
        let notifier = &mut Notifier::new(watch);
        Self::build(network, recipe, notifier)?.prepare(None, notifier)
    }

    /// As [`new`](Self::new), for a network whose graph is at hand, and perhaps its regions. The
    /// graph's own masses, sizes and positions count, and not the network's or the recipe's radii.
    /// The regions are named anew if the labels have changed, or by the recipe's choices.
    pub fn from_parts(
        network: Arc<Network>,
        mut graph: Graph,
        regions: Option<&Regions>,
        recipe: &Recipe,
        watch: impl ProgressCallback,
    ) -> Result<Self> {
        recipe.check()?;
        check_count("nodes in the graph", graph.node_count(), network.node_count())?;
        if !recipe.keep_positions {
            graph.clear_positions();
        }
        let draft = Self::of(network, graph, recipe);
        if let Some(regions) = regions {
            let renamed = regions.renamed(
                (draft.network(), draft.graph()),
                &draft.finder()?.parts.order,
                recipe.name_by.as_deref(),
            )?;
            _ = draft.regions.set(finding::with_given_names(renamed, draft.network(), recipe)?);
        }
        draft.prepare(None, &mut Notifier::new(watch))
    }

    /// The same network and regions, with changed traits of the nodes and another recipe.
    #[cfg(feature = "viewer")]
    pub(crate) fn revised(&self, graph: Arc<Graph>, recipe: Recipe) -> Result<Self> {
        let recipe = Recipe { input_files: self.input_files(), ..recipe };
        let draft = Self { graph, recipe, ..self.clone() };
        draft.with_regions(&mut Notifier::new(unwatched))
    }

    /// Takes the regions that a map of the network was saved with, if it has any, and says so.
    pub(crate) fn adopt_regions(&mut self, positions: &Positions) -> Result<bool> {
        let finder = self.network.has_stored_regions().then(|| self.finder()).transpose()?;
        let Some(Finder { network, graph, parts, .. }) = finder else { return Ok(false) };
        let stored =
            Regions::stored((network, graph), &parts.order, positions, &self.recipe.model)?;
        let Some(regions) = stored else { return Ok(false) };
        self.regions =
            Arc::new(finding::with_given_names(regions, &self.network, &self.recipe)?.into());
        Ok(true)
    }

    #[cfg(feature = "viewer")]
    pub(crate) fn appearance(&self) -> Result<Appearance> {
        let regions = self.shown_regions(&mut Notifier::new(unwatched))?;
        Appearance::new(&self.network, &self.graph, &self.recipe.style, regions)
    }

    fn of(network: Arc<Network>, graph: Graph, recipe: &Recipe) -> Self {
        Self {
            recipe: recipe.clone(),
            network,
            graph: graph.into(),
            regions: Arc::default(),
            warnings: Vec::new(),
            parts: Arc::default(),
            update: None,
            #[cfg(feature = "gpu")]
            _launch: None,
        }
    }

    /// Its warnings are told once it is prepared.
    pub(super) fn build(
        mut network: Network,
        recipe: &Recipe,
        notifier: &mut Notifier<'_>,
    ) -> Result<Self> {
        let graph = notifier.stage(Stage::Graph, |_| graph::build(&network, recipe))?;
        if recipe.radii.is_some() {
            network.set_attribute("size", graph.sizes().map(|radius| Some(radius.to_string())))?;
        }
        let mut warnings = network.warnings().to_vec();
        warnings.extend(network.reading().doubt(&graph));
        Ok(Self { warnings, ..Self::of(network.into(), graph, recipe) })
    }

    /// `positions` are those of a map that is not to be laid out.
    pub(super) fn prepare(
        mut self,
        positions: Option<&Positions>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Self> {
        let mut warnings = std::mem::take(&mut self.warnings);
        if let Some(previous) = &self.recipe.previous {
            let update = Update::new(previous, &self.network, self.recipe.dimensions)?;
            warnings.extend(update.warning());
            self.update = Some(update.into());
        }
        warnings.extend(graph::warnings(&self.graph, &self.recipe.model));
        self.check_outputs(positions)?;
        if self.recipe.will_save(|path| Painter::is_page(path)) {
            self.recipe.style.check_page(&self.network, &self.graph)?;
        }
        if self.network.reading().format.is_some() {
            _ = notifier.tell(Event::Read(self.network.reading(), &self.graph));
        }
        self.warn(warnings, notifier);
        let unshared = Arc::get_mut(&mut self.network);
        if let Some(network) = unshared.filter(|_| !self.recipe.keeps_edges()) {
            network.clear_edges();
        }
        let draft = self.with_regions(notifier)?;
        if let Some(path) = &draft.recipe.region_table {
            draft.users_cells(path)?;
        }
        Ok(draft)
    }

    fn with_regions(mut self, notifier: &mut Notifier<'_>) -> Result<Self> {
        if self.recipe.needs_regions() {
            let regions = notifier
                .stage(Stage::Communities, |notifier| self.find_regions(notifier).cloned())?;
            if self.recipe.stores_regions() {
                Arc::make_mut(&mut self.network).set_regions(&regions)?;
            }
        }
        self.warn_of_regions(notifier);
        Ok(self)
    }

    /// Warns once of what is wrong with the regions, if they have been found.
    pub(super) fn warn_of_regions(&mut self, notifier: &mut Notifier<'_>) {
        self.warn(self.new_region_warnings(), notifier);
    }

    pub(super) fn new_region_warnings(&self) -> Vec<Warning> {
        let all = self.regions.get().into_iter().flat_map(|own| own.warnings());
        all.filter(|warning| !self.warnings.contains(warning)).collect()
    }

    pub(super) fn warn(&mut self, warnings: Vec<Warning>, notifier: &mut Notifier<'_>) {
        for warning in warnings {
            _ = notifier.tell(Event::Warned(&warning));
            self.warnings.push(warning);
        }
    }

    /// The network, with the attributes that the recipe adds.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Every file that the job has read.
    pub fn input_files(&self) -> Vec<InputFile> {
        let Recipe { previous, names, input_files, .. } = &self.recipe;
        let previous = previous.iter().flat_map(|own| own.network.input_files());
        let names =
            names.as_ref().and_then(|own| Some(InputFile::new(own.path.as_ref()?, Purpose::Names)));
        let mut files = Vec::new();
        for file in
            self.network.input_files().iter().chain(previous).chain(&names).chain(input_files)
        {
            files.extend((!files.contains(file)).then(|| file.clone()));
        }
        files
    }

    /// The graph that is laid out.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// What reading and preparing had to assume or leave out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The regions that the layout, the attributes and the pictures share. They are found when the
    /// first of those needs them, or else now.
    pub fn regions(&self) -> Result<&Regions> {
        Ok(self.find_regions(&mut Notifier::new(unwatched))?)
    }

    /// What has changed since the recipe's previous map, if it has one. Regions count once they have
    /// been found.
    pub fn changes(&self) -> Option<Changes> {
        let with_regions = self.regions.get().and_then(|regions| regions.changes());
        with_regions.cloned().or_else(|| Some(self.update.as_ref()?.changes()))
    }

    /// A layout by the recipe, of the whole graph as it is numbered. [`finish`](Self::finish) lays out the
    /// main body alone and in an order of its own, so its drawing differs as another seed's would.
    pub fn layout(&self) -> LayoutBuilder {
        let (all, regions) =
            (Vec::from_iter(0..self.graph.node_count() as u32), self.known_regions());
        let earlier = self.update.as_ref().and_then(|own| own.earlier(&all, regions, false).ok());
        let builder = self.recipe.builder(self.graph().clone()).resemble(earlier);
        match self.communities_to_place(&mut Notifier::new(unwatched)) {
            Ok(Some(communities)) => builder.communities(communities.into_owned()),
            _ => builder,
        }
    }

    /// Those that a neighbour embedding starts from.
    pub(super) fn communities_to_place(
        &self,
        notifier: &mut Notifier<'_>,
    ) -> Result<Option<Cow<'_, Communities>>> {
        let Some(regions) = self.known_regions().filter(|_| self.recipe.model.uses_affinities())
        else {
            return Ok(None);
        };
        Ok(Some(match regions.suit_placement() {
            true => Cow::Borrowed(regions.communities()),
            false => Cow::Owned(
                self.finder()?.survey(None, &mut || notifier.tell(Event::Working))?.found,
            ),
        }))
    }

    pub(super) fn known_regions(&self) -> Option<&Regions> {
        self.regions.get().map(Arc::as_ref)
    }

    pub(super) fn parts(&self, notifier: &mut Notifier<'_>) -> Result<&Parts> {
        let on_progress = &mut || notifier.tell(Event::Working);
        kept_in(&self.parts, || Parts::new(&self.network, &self.graph, on_progress))
    }

    pub(super) fn finder(&self) -> Result<Finder<'_>> {
        let parts = self.parts(&mut Notifier::new(unwatched))?;
        Ok(Finder { network: &self.network, graph: &self.graph, parts, recipe: &self.recipe })
    }

    pub(super) fn find_regions(&self, notifier: &mut Notifier<'_>) -> Result<&Arc<Regions>> {
        kept_in(&self.regions, || {
            self.parts(notifier)?;
            self.finder()?.find(self.update.as_deref(), &mut || notifier.tell(Event::Working))
        })
    }

    /// The regions if the style shows them, or if they are known anyway: a page offers them then.
    fn shown_regions(&self, notifier: &mut Notifier<'_>) -> Result<Option<Arc<Regions>>> {
        let are_wanted = self.recipe.style.shows_regions() || self.recipe.needs_regions();
        are_wanted.then(|| self.find_regions(notifier).cloned()).transpose()
    }

    pub(super) fn painter(&self, notifier: &mut Notifier<'_>) -> Result<Painter> {
        Painter::new(&self.network, &self.graph, &self.recipe.style, self.shown_regions(notifier)?)
    }
}

/// The cell is not locked during the work: rayon could give the thread that holds the lock another
/// task that waits for it.
pub(super) fn kept_in<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(kept) = cell.get() {
        return Ok(kept);
    }
    make().map(|made| cell.get_or_init(|| made))
}
