//! The view on the screen as a picture of any size.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::annotations::{Annotations, Annotator};
use super::filter::Shown;
use super::geography::Geography;
use super::layers::{View, is_within};
use super::marks::Marks;
use super::session::Session;
use crate::picture::atlas::Backdrop;
use crate::picture::look::Appearance;
use crate::picture::scene::Scene;
use crate::picture::scene::shapes::{Arrowhead, Disc, Line, Text};
use crate::picture::scene::strokes::{FAINTEST, RUN, Strokes};
use crate::picture::{Color, Style};

/// The cells of the tint along the picture's longer side.
const CELLS: f32 = 500.0;

/// All that a frame shows, to be drawn again on another thread.
pub struct Export {
    view: View,
    points: Vec<Vec3>,
    pairs: Arc<[[u32; 2]]>,
    appearance: Arc<Appearance>,
    shown: Shown,
    geography: Arc<Geography>,
    backdrop: Option<Arc<Backdrop>>,
    annotations: Annotations,
    marks: Marks,
}

impl Export {
    pub fn take(session: &Session, style: &Style, view: View) -> Self {
        Self {
            annotations: Annotator::annotate(session, style, &view, &[]),
            marks: Marks::of(session, &view),
            view,
            points: session.points.clone(),
            pairs: session.document.pairs.clone(),
            appearance: session.appearance.clone(),
            shown: session.shown.clone(),
            geography: session.status.geography.clone(),
            backdrop: session.backdrop.clone(),
        }
    }

    /// The picture is this many pixels wide, and has the proportions of the canvas.
    pub fn render(self, width: u32) -> Scene {
        let [low, high] = self.view.area;
        let zoom = width as f32 / (high.x - low.x).max(1.0);
        let canvas = ((high - low) * zoom).round().max(Vec2::ONE);
        let place = |point: Vec2| (point - low) * zoom;
        let enlarged =
            |disc: Disc| Disc { centre: place(disc.centre), radius: disc.radius * zoom, ..disc };
        let discs = Vec::from_iter(self.discs().map(enlarged));
        let is_seen = |disc: &Disc| {
            disc.touches(Vec2::ZERO, canvas) && !self.is_under_legend(disc.centre, zoom)
        };
        let from_the_back = self.appearance.by_size.iter().rev().map(|&node| node as usize);
        let shown = from_the_back.filter(|&node| self.shown.has(node));
        let seen = shown.map(|node| discs[node]).filter(is_seen);
        let text = |text: &Text| Text {
            corner: place(text.corner),
            height: text.height * zoom,
            text: text.text.clone(),
            ..*text
        };
        Scene {
            width: canvas.x as u32,
            height: canvas.y as u32,
            background: self.view.background,
            backdrop: self.tint(canvas, zoom),
            strokes: self.strokes(&discs, canvas, zoom),
            discs: seen.chain(self.annotations.swatches.iter().copied().map(enlarged)).collect(),
            texts: self.annotations.texts.iter().map(text).collect(),
            outside: 0,
        }
    }

    fn is_under_legend(&self, pixel: Vec2, zoom: f32) -> bool {
        let point = self.view.area[0] + pixel / zoom;
        self.annotations.legend.is_some_and(|legend| is_within(point, legend))
    }

    /// Every node's, in points.
    fn discs(&self) -> impl Iterator<Item = Disc> {
        let Self { view, appearance, points, .. } = self;
        let (radii, clarity) = (view.radii(), view.clarity());
        points.iter().enumerate().map(move |(node, &point)| Disc {
            centre: view.on_screen(point),
            radius: radii(appearance.radii[node]),
            color: view.background.mix(appearance.colors[node], clarity(point)),
        })
    }

    fn strokes(&self, discs: &[Disc], canvas: Vec2, zoom: f32) -> Strokes {
        let view = View { pixels_per_point: zoom, ..self.view };
        let width = view.line_width();
        let place = |point: Vec2| (point - self.view.area[0]) * zoom;
        let line = |pair: &[u32; 2]| {
            let [a, b] = pair.map(|node| node as usize);
            let ends = [discs[a].centre, discs[b].centre];
            let strength = View::strength(self.points[a].distance(self.points[b]), view.faded_at);
            let may_cross = ends[0].max(ends[1]).cmpge(Vec2::ZERO).all()
                && ends[0].min(ends[1]).cmple(canvas).all();
            let is_drawn = self.shown.has(a)
                && self.shown.has(b)
                && may_cross
                && strength >= FAINTEST
                && !ends.iter().any(|&end| self.is_under_legend(end, zoom));
            is_drawn.then(|| Line {
                ends,
                color: discs[a].color.mix(discs[b].color, 0.5),
                strength,
                width: 1.0,
            })
        };
        let mut lines: Vec<_> = self.pairs.par_iter().filter_map(line).collect();
        let wide = |line: &Line| Line {
            ends: line.ends.map(place),
            width: line.width * zoom / width,
            ..*line
        };
        lines.extend(self.marks.wide_lines.iter().map(wide));
        let ink = |line: &Line| {
            line.strength * line.ends[0].distance(line.ends[1]).min(canvas.max_element())
        };
        let head = |head: &Arrowhead| Arrowhead { corners: head.corners.map(place), ..*head };
        Strokes {
            length: lines.iter().map(|line| f64::from(ink(line))).sum::<f64>() as f32,
            arrowheads: self.marks.arrowheads.iter().map(head).collect(),
            lines: lines.chunks(RUN).map(Vec::from).collect(),
            width,
            depth: view.edge_depth().min(View::DEEPEST_EDGE),
        }
    }

    fn tint(&self, canvas: Vec2, zoom: f32) -> Option<Backdrop> {
        let (chart, backdrop) = self.geography.chart.as_ref().zip(self.backdrop.as_ref())?;
        let cell = canvas.max_element() / CELLS;
        let size @ [columns, rows] = (canvas / cell).ceil().to_array().map(|side| side as usize);
        let color = |at: usize| {
            let pixel = (Vec2::new((at % columns) as f32, (at / columns) as f32) + 0.5) * cell;
            let shift =
                self.view.camera.unproject(self.view.area[0] + pixel / zoom - self.view.origin);
            let charted = ((self.view.camera.centre + shift).xy() - chart.corner)
                * Vec2::new(chart.scale, -chart.scale);
            let is_charted = !self.is_under_legend(pixel, zoom)
                && charted.min_element() >= 0.0
                && charted.max_element() < backdrop.cell * backdrop.size[0] as f32;
            let Color(rgb) = if is_charted {
                backdrop.at(charted.x as usize, charted.y as usize)
            } else {
                self.view.background
            };
            rgb
        };
        Some(Backdrop { size, cell, colors: (0..columns * rows).map(color).collect() })
    }
}
