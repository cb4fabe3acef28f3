//! One open graph: its layout, its layers, and what the user has done to it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec3;

use super::camera::{Camera, points_of};
use super::document::Document;
use super::filter::{Filter, Shown, Test};
use super::history::History;
use super::layers::{Layers, View, is_within};
use super::looks;
use super::worker::{Command, Origin, Setup, Status, Worker};
use super::{ViewOptions, stored_view};
use crate::picture::atlas::Backdrop;
use crate::picture::look::Appearance;
use crate::picture::scene::legend::LegendRow;
use crate::picture::scene::shapes::Disc;
use crate::picture::scene::typesetter::Typesetter;
use crate::picture::{ColorBy, Style};
use crate::{Gpu, Positions};

pub struct Session {
    pub document: Document,
    pub worker: Worker,
    pub layers: Layers,
    pub status: Status,
    /// The positions as last read, which are none while the nodes are first placed.
    pub points: Vec<Vec3>,
    /// The document's, with the colours of an atlas and sizes that suit the nodes that are shown.
    pub appearance: Arc<Appearance>,
    pub legend: Vec<LegendRow>,
    /// The tint of an atlas, on its chart.
    pub backdrop: Option<Arc<Backdrop>>,
    /// The style that those three follow, or `None` if they are out of date.
    dressed_in: Option<Style>,
    pub typesetter: RefCell<Typesetter>,
    pub camera: Camera,
    /// Whether the camera follows the layout. If not, it may be on its way to a goal.
    pub follows: bool,
    pub goal: Option<Camera>,
    /// Whether only a drag has stopped it, so that it follows again when the whole layout moves.
    pub follows_again: bool,
    pub selected: Option<usize>,
    /// The node in the user's hand, and where they hold it.
    pub dragged: Option<(usize, Vec3)>,
    pub fixed: BTreeSet<usize>,
    pub filter: Filter,
    pub shown: Shown,
    pub history: History,
    /// Whether nodes have been dragged or fixed since the positions were last saved.
    pub has_handiwork: bool,
    pub steps_per_frame: u64,
    /// The least and greatest radius, if the window gave the nodes their sizes.
    pub sizes: Option<(f32, f32)>,
    /// The positions that the layout was last told to go back to.
    pub awaited: Option<Arc<Positions>>,
    pub query: String,
    pub matches: Vec<usize>,
}

/// What a window starts from.
#[derive(Clone)]
pub struct Start {
    pub document: Document,
    pub setup: Setup,
    pub filter: Filter,
}

impl Start {
    pub fn of(document: Document, options: ViewOptions) -> Self {
        let shown = stored_view::shown(&document.network);
        let attribute = shown.map(|name| (name.into(), Test::Is("true".into())));
        let attribute = attribute.or_else(|| options.example?.first_test());
        let (filter, graph) = (Filter { attribute, ..Filter::none(&document) }, &document.graph);
        let fixed = (0..graph.node_count()).filter(|&node| graph.traits_of(node).fixed).collect();
        let setup =
            Setup { options, fixed, shown: filter.apply(&document), origin: Origin::Document };
        Self { document, setup, filter }
    }
}

impl Session {
    pub fn new(
        gpu: &Gpu,
        format: wgpu::TextureFormat,
        context: &egui::Context,
        start: Start,
    ) -> Self {
        let Start { document, setup, filter } = start;
        Self {
            layers: Layers::new(gpu, format, document.graph.node_count(), &document.pairs),
            status: Status::default(),
            points: Vec::new(),
            appearance: document.appearance.clone(),
            legend: Vec::new(),
            backdrop: None,
            dressed_in: None,
            typesetter: RefCell::default(),
            camera: Camera::default(),
            follows: true,
            goal: None,
            follows_again: false,
            selected: None,
            dragged: None,
            fixed: setup.fixed.clone(),
            filter,
            shown: setup.shown.clone(),
            history: History::default(),
            has_handiwork: false,
            steps_per_frame: setup.steps_per_frame(),
            sizes: stored_view::sizes(&document.network),
            awaited: None,
            query: String::new(),
            matches: Vec::new(),
            worker: Worker::start(document.clone(), setup, gpu, context.clone()),
            document,
        }
    }

    pub fn setup(&self, options: &ViewOptions, origin: Origin) -> Setup {
        Setup {
            options: options.clone(),
            fixed: self.fixed.clone(),
            shown: self.shown.clone(),
            origin,
        }
    }

    /// Takes in what the layout has done since the last frame.
    pub fn catch_up(&mut self, style: &Style) {
        let old = std::mem::replace(&mut self.status, self.worker.status());
        self.awaited.take_if(|_| self.status.unanswered == 0);
        let Status { glide, positions, buffer, geography, version, .. } = &self.status;
        let before = old.glide.as_ref().or(old.positions.as_ref());
        let is_new = |new: &&Arc<_>| before.is_none_or(|old| !Arc::ptr_eq(old, new));
        let moved = glide.as_ref().or(positions.as_ref()).filter(is_new);
        if let Some(positions) = moved {
            self.points = points_of(positions);
        }
        if *version != old.version || moved.is_some() {
            self.layers.set_positions(buffer.as_ref().filter(|_| glide.is_none()), &self.points);
        }
        let essence = |style: &Style| (style.color_by.clone(), style.atlas, style.background);
        let is_stale = geography.colors != old.geography.colors
            || self.dressed_in.as_ref().map(essence) != Some(essence(style));
        if is_stale {
            let colors =
                geography.colors.as_deref().filter(|_| style.color_by == ColorBy::Community);
            self.appearance = looks::adapted(&self.document.appearance, colors, &self.shown);
            self.legend = looks::legend_rows(&self.appearance, &self.shown);
            self.layers.set_looks(&self.appearance, |node| self.shown.has(node));
            self.dressed_in = Some(style.clone());
        }
        if is_stale || !Arc::ptr_eq(geography, &old.geography) {
            let chart = geography.chart.as_ref().filter(|_| style.atlas);
            self.backdrop = chart.map(|chart| {
                looks::backdrop(chart, &self.document, &self.appearance, style).into()
            });
            self.layers.set_land(chart.zip(self.backdrop.as_deref()));
        }
    }

    /// A node on the screen, in points.
    pub fn disc(&self, view: &View, node: usize) -> Disc {
        let Self { appearance, points, .. } = self;
        let radius = view.radii()(appearance.radii[node]);
        Disc { centre: view.on_screen(points[node]), radius, color: appearance.colors[node] }
    }

    pub fn is_in_sight(&self, view: &View, node: usize) -> bool {
        self.shown.has(node) && is_within(view.on_screen(self.points[node]), view.area)
    }

    pub fn refresh_looks(&mut self) {
        self.dressed_in = None;
    }

    /// The layout has yet to be told.
    pub fn set_filter(&mut self, filter: Filter) {
        self.shown = filter.apply(&self.document);
        self.selected.take_if(|node| !self.shown.has(*node));
        self.filter = filter;
        self.refresh_looks();
    }

    pub fn set_fixed(&mut self, node: usize, fixed: bool) {
        _ = if fixed { self.fixed.insert(node) } else { self.fixed.remove(&node) };
        self.worker.send(Command::Fix(node as u32, fixed));
    }

    pub fn follow_again(&mut self) {
        self.follows |= std::mem::take(&mut self.follows_again);
    }

    pub fn toggle_pause(&self) {
        self.worker.send(Command::Pause(!self.status.is_paused()));
    }

    /// Gives the layout radii by degree, from `least` to `most`.
    pub fn set_sizes(&mut self, least: f32, most: f32) {
        let graph = Arc::make_mut(&mut self.document.graph);
        if graph.set_radii_by_degree(least, most).is_ok() {
            self.worker.send(Command::Sizes(graph.sizes().collect()));
            self.sizes = Some((least, most));
        }
    }
}
