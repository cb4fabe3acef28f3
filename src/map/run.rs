//! From a draft to a map: the layout, with the regions for its colours found beside it, and the routing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::arranging::{Arrangement, Arranger};
use super::events::Notifier;
use super::paths::is_animation;
use super::recording::Recording;
use super::{Draft, Event, Map, ProgressCallback, Stage};
use crate::engine::check_count;
use crate::engine::support::stop_if;
use crate::picture::{ColorBy, SizeBy};
use crate::{Bends, Error, Graph, Positions, Result};

/// Beyond this many edges, the regions and the layout together would take too much memory.
const MOST_SIDE_BY_SIDE: usize = 20_000_000;

impl Draft {
    /// Lays it out, and routes its edges if the recipe says so.
    ///
    /// # Errors
    ///
    /// If the style names an attribute that the network lacks, the device fails, or the layout
    /// diverges.
    pub fn finish(mut self, watch: impl ProgressCallback) -> Result<Map> {
        let notifier = &mut Notifier::new(watch);
        let map = self.make(notifier)?;
        // The map's network is then its own, and need not be copied to take the colours.
        drop(self);
        Map { is_interrupted: notifier.answer.is_break(), ..map }.with_colors()
    }

    /// Frames need the colours, and a bad attribute must not be found only after the work.
    fn must_paint_first(&self) -> bool {
        let style = &self.recipe.style;
        let shows_attributes = matches!(style.color_by, ColorBy::Attribute(_))
            || matches!(style.size_by, SizeBy::Attribute(_));
        self.recipe.will_paint() && (shows_attributes || self.recipe.will_save(is_animation))
    }

    fn make(&mut self, notifier: &mut Notifier<'_>) -> Result<Map> {
        let paint = |draft: &Self, notifier: &mut Notifier<'_>| {
            notifier.stage(Stage::Colors, |notifier| draft.painter(notifier))
        };
        let first = self.must_paint_first().then(|| paint(self, notifier)).transpose()?;
        let recorded = first.as_ref().filter(|_| self.recipe.will_save(is_animation));
        let network = self.network.clone();
        let mut recording = recorded.map(|painter| Recording::new(painter, &network));

        let mut map = match self.awaits_survey() {
            true => self.lay_out_beside_survey(recording.as_mut(), notifier),
            false => self.lay_out_alone(recording.as_mut(), notifier),
        }?;
        let recipe = &self.recipe;
        let is_due = first.is_none() && recipe.will_paint() && notifier.answer.is_continue();
        let later = if is_due { unless_cut_short(paint(self, notifier))? } else { None };
        map.draft.warn_of_regions(notifier);
        if recipe.route_edges && notifier.answer.is_continue() {
            map.bends = unless_cut_short(notifier.stage(Stage::Routing, |notifier| {
                Bends::route_with(&self.graph, &map.positions, &mut || {
                    notifier.tell(Event::Working)
                })
            }))?;
        }
        map.animation = recording.map(|recording| recording.finish(&map.drawing()?)).transpose()?;
        map.painter = Arc::new(first.or(later).map(Into::into).unwrap_or_default());
        Ok(map)
    }

    /// The map with the nodes at these positions, and its edges routed if the recipe says so.
    pub fn at(&self, positions: Positions) -> Result<Map> {
        self.clone().into_map(positions, &mut Notifier::new(super::unwatched))
    }

    pub(super) fn into_map(
        mut self,
        positions: Positions,
        notifier: &mut Notifier<'_>,
    ) -> Result<Map> {
        check_count("positions", positions.len(), self.graph.node_count())?;
        self.warn_of_regions(notifier);
        let route = || Bends::route(&self.graph, &positions);
        let bends = self.recipe.route_edges.then(route).transpose()?;
        Map { bends, ..self.unrouted(positions) }.with_colors()
    }

    fn unrouted(self, positions: Positions) -> Map {
        Map {
            draft: self,
            positions,
            painter: Arc::default(),
            bends: None,
            ending: None,
            animation: None,
            is_interrupted: false,
        }
    }

    /// Whether a search for regions is still to come, for the colours or for the placement.
    fn awaits_survey(&self) -> bool {
        match self.known_regions() {
            Some(regions) => self.recipe.model.uses_affinities() && !regions.suit_placement(),
            None => self.recipe.will_paint() && self.recipe.style.shows_regions(),
        }
    }

    /// The layout and the regions each fill the cores that the other leaves idle. If the search
    /// fails, painting tries again and reports why.
    fn lay_out_beside_survey(
        &self,
        recording: Option<&mut Recording<'_>>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Map> {
        let is_unwanted = AtomicBool::new(false);
        let find_regions = |_: &_| {
            let watch = |_: Event<'_>| stop_if(is_unwanted.load(Ordering::Relaxed));
            _ = self.find_regions(&mut Notifier::new(watch));
        };
        let has_room = self.graph.edge_count() <= MOST_SIDE_BY_SIDE;
        rayon::in_place_scope(|scope| {
            let start_beside = || _ = has_room.then(|| scope.spawn(find_regions));
            let arranged = Arranger::new(self, notifier)
                .and_then(|arranger| arranger.arrange(start_beside, recording, notifier));
            is_unwanted.store(arranged.is_err() || notifier.answer.is_break(), Ordering::Relaxed);
            Ok(self.map_of(arranged?, notifier))
        })
    }

    /// The layout reads only the parts, so meanwhile they alone hold the edges.
    fn lay_out_alone(
        &mut self,
        recording: Option<&mut Recording<'_>>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Map> {
        self.parts(notifier)?;
        let are_released = Arc::get_mut(&mut self.graph).is_some_and(Graph::release_edges);
        let arranged = Arranger::new(self, notifier)?.arrange(|| (), recording, notifier)?;
        if let Some(parts) = std::mem::take(&mut self.parts).get().filter(|_| are_released) {
            Arc::make_mut(&mut self.graph).restore_edges(&parts.all);
        }
        Ok(self.map_of(arranged, notifier))
    }

    fn map_of(&self, arranged: Arrangement, notifier: &mut Notifier<'_>) -> Map {
        let Arrangement { positions, ending, warnings } = arranged;
        _ = notifier.tell(Event::Ended(&ending));
        let mut map = Map { ending: Some(ending), ..self.clone().unrouted(positions) };
        map.draft.parts = Arc::default();
        map.draft.warn(warnings, notifier);
        map
    }
}

impl Map {
    /// An atlas's colours follow from its positions, so they are stored last.
    fn with_colors(mut self) -> Result<Self> {
        if self.draft.recipe.stores_regions() {
            let draft = &mut self.draft;
            let regions = draft.find_regions(&mut Notifier::new(super::unwatched))?.clone();
            if regions.lineage.is_none() {
                let colors = regions.colors(&self.positions, draft.recipe.style.atlas);
                Arc::make_mut(&mut draft.network).set_region_colors(&regions, &colors)?;
            }
        }
        Ok(self)
    }
}

/// Once there are positions, cancelling a stage only leaves it undone.
fn unless_cut_short<T>(result: Result<T>) -> Result<Option<T>> {
    if matches!(result, Err(Error::Cancelled)) { Ok(None) } else { result.map(Some) }
}
