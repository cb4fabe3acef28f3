//! From a camera and a drawing to the numbers that the shaders and the labels need.

use glam::{Vec2, Vec3};

use super::pipelines::ViewUniform;
use crate::engine::support::quantile;
use crate::picture::look::{
    ATLAS_INK, Appearance, FADED_AT, edge_depth, edge_strength, line_width,
};
use crate::picture::scene::framing::Frame;
use crate::picture::scene::shapes::Area;
use crate::picture::{Color, Style};
use crate::viewer::camera::Camera;
use crate::viewer::filter::Shown;

/// These samples are taken in every frame, so they are small.
const SAMPLED_NODES: usize = 4000;
const SAMPLED_EDGES: usize = 2000;
/// In points. Smaller discs would fade from sight.
const MIN_RADIUS: f32 = 0.55;

/// A smaller sample of nodes keeps its whiskers.
const LEAST_WHISKERED: usize = 1000;
/// The share of the nodes on each side that may be whiskers.
const WHISKERS: f64 = 0.01;

/// One frame's view of the graph.
#[derive(Clone, Copy)]
pub struct View {
    pub camera: Camera,
    /// The main body, along the camera's axes.
    pub frame: Frame,
    /// See [`Frame::filled_side`].
    pub filled_side: f32,
    /// The canvas with its legend, in points.
    pub area: Area,
    /// The middle and the size of the canvas, in points.
    pub origin: Vec2,
    pub canvas: Vec2,
    pub pixels_per_point: f32,
    pub background: Color,
    /// The length of all shown edges, in units of the layout.
    pub ink: f32,
    /// In an atlas, the length at which an edge has faded by half.
    pub faded_at: Option<f32>,
    /// As in [`Appearance`].
    pub radius_scale: Option<f32>,
    pub dimming: f32,
}

impl View {
    /// One edge is at most this dark.
    pub const DEEPEST_EDGE: f32 = 0.6;

    /// An undimmed view that has all of the area, at one pixel a point. `pairs` are in random order.
    pub fn new(
        camera: Camera,
        points: &[Vec3],
        pairs: &[[u32; 2]],
        appearance: &Appearance,
        shown: &Shown,
        style: &Style,
        area: Area,
    ) -> Self {
        let sample = (0..points.len()).step_by(shown.nodes / SAMPLED_NODES + 1);
        let nodes: Vec<_> = sample.filter(|&node| shown.has(node)).collect();
        let turned: Vec<_> = nodes.iter().map(|&node| camera.rotation * points[node]).collect();
        let in_body = |index: usize| appearance.in_body[nodes[index]];
        let frame = match style.frame_all {
            true => Frame::of(turned.iter().copied()),
            false => without_whiskers(Frame::of_main_body(&turned, in_body), &turned),
        };
        let filled_side = frame.filled_side(&turned);
        let faded_at = style.atlas.then(|| FADED_AT.length(filled_side, shown.nodes));

        let sample = pairs.iter().take(SAMPLED_EDGES).map(|pair| pair.map(|node| node as usize));
        let edges = sample.filter(|&[a, b]| shown.has(a) && shown.has(b));
        let lengths = edges.map(|[a, b]| points[a].distance(points[b]));
        let ink: f32 = lengths.map(|length| length * Self::strength(length, faded_at)).sum();
        Self {
            camera,
            frame,
            filled_side,
            area,
            origin: area[0].midpoint(area[1]),
            canvas: area[1] - area[0],
            pixels_per_point: 1.0,
            background: style.background,
            ink: ink * (pairs.len() as f32 / SAMPLED_EDGES as f32).max(1.0),
            faded_at,
            radius_scale: appearance.radius_scale,
            dimming: 0.0,
        }
    }

    /// The same, with the frame filling the canvas.
    pub fn fitted(&self) -> Self {
        Self { camera: self.camera.fitted(self.frame, self.canvas), ..*self }
    }

    /// How much of the usual ink an edge of this length gets.
    pub fn strength(length: f32, faded_at: Option<f32>) -> f32 {
        faded_at.map_or(1.0, |half| edge_strength(length * length, half))
    }

    pub fn on_screen(&self, point: Vec3) -> Vec2 {
        self.origin + self.camera.project(point)
    }

    /// Gives how much of a node's colour the fog leaves at a point.
    pub fn clarity(&self) -> impl Fn(Vec3) -> f32 + use<> {
        let uniform = self.uniform([1, 1]);
        move |point| {
            let nearness = (point - uniform.centre).dot(uniform.toward).clamp(-1.0, 1.0);
            1.0 - uniform.fog * (1.0 - nearness) / 2.0
        }
    }

    /// The side of a square with the main body's area on the screen, in points.
    pub fn side(&self) -> f32 {
        self.filled_side * self.camera.scale
    }

    /// Discs grow more slowly than the zoom, so that zooming in pulls them apart.
    fn points_per_radius(&self) -> f32 {
        let fitted = self.camera.fitted(self.frame, self.canvas).scale / self.camera.scale;
        self.radius_scale
            .map_or(self.camera.scale, |share| share * self.side() * fitted.sqrt().min(1.0))
    }

    /// Gives the radius in points for one of the appearance's.
    pub fn radii(&self) -> impl Fn(f32) -> f32 + use<> {
        let scale = self.points_per_radius();
        move |radius| (radius * scale).max(MIN_RADIUS)
    }

    pub fn line_width(&self) -> f32 {
        let width = line_width(self.ink * self.camera.scale, self.side().powi(2)).min(1.3);
        (width * self.pixels_per_point).max(1.0)
    }

    pub fn edge_depth(&self) -> f32 {
        let ink = self.ink * self.camera.scale * self.pixels_per_point * self.line_width();
        let share = if self.faded_at.is_some() { ATLAS_INK } else { 1.0 };
        share * edge_depth(ink, (self.side() * self.pixels_per_point).powi(2))
    }

    pub(super) fn uniform(&self, size: [u32; 2]) -> ViewUniform {
        let axis = |axis: Vec3| self.camera.rotation.inverse() * axis;
        let scale = self.camera.scale * self.pixels_per_point;
        let depth = self.frame.high.z - self.frame.low.z;
        let [r, g, b] = self.background.0.map(|channel| f32::from(channel) / 255.0);
        ViewUniform {
            right: axis(Vec3::X) * scale,
            up: axis(Vec3::Y) * scale,
            toward: axis(Vec3::Z) * 2.0 / depth.max(self.frame.side() / 2.0),
            centre: self.camera.centre,
            radius_scale: self.points_per_radius() * self.pixels_per_point,
            min_radius: MIN_RADIUS * self.pixels_per_point,
            line_width: self.line_width(),
            fog: if depth > 0.0 { 0.6 } else { 0.0 },
            background: [r, g, b, 1.0].into(),
            origin: self.origin * self.pixels_per_point,
            size: size.map(|side| side as f32).into(),
            fading: self.faded_at.map_or(0.0, |half| half.powi(-2)),
        }
    }
}

pub fn is_within(point: Vec2, [low, high]: Area) -> bool {
    point.cmpge(low).all() && point.cmple(high).all()
}

/// A large drawing's thin whiskers can leave its body a small part of the frame. A screen has too
/// few pixels to give them that room.
fn without_whiskers(frame: Frame, points: &[Vec3]) -> Frame {
    if points.len() < LEAST_WHISKERED {
        return frame;
    }
    let along = |axis: usize, share| {
        quantile(points.iter().map(|point| point[axis].into()), share).unwrap_or(0.0) as f32
    };
    let [low, high] = [WHISKERS, 1.0 - WHISKERS]
        .map(|share| Vec3::from_array([0, 1, 2].map(|axis| along(axis, share))));
    // An even disc is this much wider than all but its outermost hundredths, with a little to spare.
    let margin = 0.07 * (high - low);
    let core = Frame { low: (low - margin).max(frame.low), high: (high + margin).min(frame.high) };
    if core.low.cmple(core.high).all() && core.low != core.high { core } else { frame }
}
