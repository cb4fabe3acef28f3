//! One open graph: its layout, its layers, and what the user has done to it.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::Vec3;

use super::ViewOptions;
use super::camera::Camera;
use super::document::Document;
use super::layers::Layers;
use super::offscreen::points_of;
use super::regions::{self, Region};
use super::worker::{Command, DEFAULT_STEPS_PER_FRAME, Status, Worker};
use crate::Gpu;
use crate::picture::look::Legend;

pub struct Session {
    pub document: Document,
    pub worker: Worker,
    pub layers: Layers,
    pub status: Status,
    /// The positions as last read, which are none while the nodes are being placed.
    pub points: Vec<Vec3>,
    pub regions: Vec<Region>,
    /// The rows for the nodes that are shown.
    pub legend: Legend,
    pub camera: Camera,
    /// Whether the camera follows the layout.
    pub follows: bool,
    pub selected: Option<usize>,
    /// The node in the user's hand, and where they hold it.
    pub dragged: Option<(usize, Vec3)>,
    pub fixed: BTreeSet<usize>,
    /// The degrees of the nodes that are shown.
    pub degrees: RangeInclusive<usize>,
    pub steps_per_frame: u64,
    /// The least and greatest radius, if the window gave the nodes their sizes.
    pub sizes: Option<(f32, f32)>,
    pub query: String,
    pub matches: Vec<usize>,
}

impl Session {
    pub fn new(
        gpu: &Gpu,
        format: wgpu::TextureFormat,
        context: &egui::Context,
        document: Document,
        options: &ViewOptions,
    ) -> Self {
        let graph = &document.graph;
        let mut layers = Layers::new(gpu, format, graph.node_count(), &document.pairs);
        layers.set_looks(&document.appearance, |_| true);
        let context = context.clone();
        let wake = move || context.request_repaint();
        Self {
            worker: Worker::start(document.clone(), options, gpu, wake),
            layers,
            status: Status::default(),
            points: Vec::new(),
            regions: Vec::new(),
            legend: document.appearance.legend.clone(),
            camera: Camera::default(),
            follows: true,
            selected: None,
            dragged: None,
            fixed: (0..graph.node_count()).filter(|&node| graph.traits[node].fixed).collect(),
            degrees: 0..=document.max_degree,
            steps_per_frame: DEFAULT_STEPS_PER_FRAME,
            sizes: None,
            query: String::new(),
            matches: Vec::new(),
            document,
        }
    }

    /// Takes in what the layout has done since the last frame.
    pub fn catch_up(&mut self) {
        let old = std::mem::replace(&mut self.status, self.worker.status());
        let is_new =
            |new: &&Arc<_>| old.positions.as_ref().is_none_or(|old| !Arc::ptr_eq(old, new));
        if let Some(positions) = self.status.positions.as_ref().filter(is_new) {
            self.points = points_of(positions);
            self.locate_regions();
        }
        if self.status.version != old.version {
            self.layers.set_positions(self.status.buffer.as_ref(), &self.points);
        }
    }

    pub fn is_shown(&self, node: usize) -> bool {
        self.degrees.contains(&self.document.graph.csr.degree(node))
    }

    pub fn refresh_looks(&mut self) {
        let Document { appearance, graph, .. } = &self.document;
        self.layers.set_looks(appearance, |node| self.degrees.contains(&graph.csr.degree(node)));
        let shown = (0..graph.node_count()).filter(|&node| self.is_shown(node));
        self.legend = appearance.legend.for_colors(shown.map(|node| appearance.colors[node]));
        self.locate_regions();
    }

    fn locate_regions(&mut self) {
        self.regions =
            regions::locate(&self.document.appearance, &self.points, |node| self.is_shown(node));
    }

    pub fn filter(&mut self, degrees: RangeInclusive<usize>) {
        self.degrees = degrees.clone();
        self.worker.send(Command::Filter(degrees));
        self.refresh_looks();
    }

    pub fn set_fixed(&mut self, node: usize, fixed: bool) {
        _ = if fixed { self.fixed.insert(node) } else { self.fixed.remove(&node) };
        self.worker.send(Command::Fix(node as u32, fixed));
    }

    pub fn release_all(&mut self) {
        std::mem::take(&mut self.fixed).into_iter().for_each(|node| self.set_fixed(node, false));
    }

    pub fn toggle_pause(&self) {
        self.worker.send(Command::Pause(!self.status.is_paused));
    }

    /// Selects a node and brings it to the middle.
    pub fn go_to(&mut self, node: usize) {
        if let Some(&point) = self.points.get(node) {
            self.selected = Some(node);
            self.camera.centre = point;
            self.follows = false;
        }
    }

    /// Gives the layout radii by degree, from `least` to `most`.
    pub fn set_sizes(&mut self, least: f32, most: f32) {
        let graph = Arc::make_mut(&mut self.document.graph);
        let Ok(sizes) = graph.radii_by_degree(least, most) else { return };
        graph.traits.iter_mut().zip(&sizes).for_each(|(traits, &size)| traits.size = size);
        self.worker.send(Command::Sizes(sizes));
        self.sizes = Some((least, most));
    }
}
