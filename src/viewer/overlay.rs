//! Paints what lies over the graph: its annotations, arrows, a lit node, and messages.

use egui::{Color32, FontId, Pos2, Rect, Shape, Stroke, vec2};
use glam::Vec2;

use super::annotations::{Annotations, Annotator, LINE, MARGIN};
use super::caption::Caption;
use super::layers::View;
use super::marks::{MAX_MARKS, Marks};
use super::session::Session;
use crate::picture::scene::shapes::{Area, Disc, Text};
use crate::picture::text::EM;
use crate::picture::{Color, Style};

/// A text's halo is copies of it, this far off in points.
const HALO: [[f32; 2]; 8] = [
    [1.3, 0.0],
    [-1.3, 0.0],
    [0.0, 1.3],
    [0.0, -1.3],
    [1.0, 1.0],
    [-1.0, 1.0],
    [1.0, -1.0],
    [-1.0, -1.0],
];

pub struct Overlay<'a> {
    pub painter: egui::Painter,
    pub session: &'a Session,
    pub style: &'a Style,
}

fn color32(Color([r, g, b]): Color) -> Color32 {
    Color32::from_rgb(r, g, b)
}

fn pos(point: Vec2) -> Pos2 {
    point.to_array().into()
}

pub fn area_of(rect: Rect) -> Area {
    [rect.min, rect.max].map(|corner| Vec2::from_array(corner.into()))
}

pub fn rect_of([low, high]: Area) -> Rect {
    Rect::from_min_max(pos(low), pos(high))
}

impl Overlay<'_> {
    pub fn draw(&self, view: &View, lit: Option<usize>) -> Annotations {
        self.mark_edges(Marks::of(self.session, view));
        let lit = lit.map_or_else(Vec::new, |node| self.light(view, node));
        self.ring_fixed_nodes(view);
        let annotations = Annotator::annotate(self.session, self.style, view, &lit);
        if let Some(legend) = annotations.legend {
            self.painter.rect_filled(rect_of(legend), 5.0, self.halo());
        }
        for swatch in &annotations.swatches {
            self.painter.circle_filled(pos(swatch.centre), swatch.radius, color32(swatch.color));
        }
        annotations.texts.iter().for_each(|text| self.write(text));
        annotations
    }

    /// Says why there is nothing to see.
    pub fn explain(&self, why: &str) {
        let area = self.painter.clip_rect();
        self.painter.rect_filled(area, 0.0, color32(self.style.background));
        let text = self.paragraph(why);
        self.painter.galley(area.center() - text.size() / 2.0, text, self.ink());
    }

    pub fn notify(&self, message: &str) {
        let text = self.paragraph(message);
        let corner = self.painter.clip_rect().left_bottom() + vec2(MARGIN, -MARGIN - text.size().y);
        let veil = color32(self.style.background.mix(self.style.background.ink(), 0.12));
        self.painter.rect_filled(Rect::from_min_size(corner, text.size()).expand(6.0), 5.0, veil);
        self.painter.galley(corner, text, self.ink());
    }

    fn paragraph(&self, text: &str) -> std::sync::Arc<egui::Galley> {
        let width = self.painter.clip_rect().width() - 2.5 * MARGIN;
        self.painter.layout(text.into(), FontId::proportional(LINE), self.ink(), width)
    }

    fn ink(&self) -> Color32 {
        color32(self.style.background.ink())
    }

    /// What sets a text or the legend off from the drawing.
    fn halo(&self) -> Color32 {
        color32(self.style.background).gamma_multiply(0.8)
    }

    fn write(&self, Text { corner, height, text, color, is_bold }: &Text) {
        // Every size takes its own glyphs, so there are few.
        let caption = Caption::new(&self.painter, text.clone(), (2.0 * EM * height).round() / 2.0);
        let corner = pos(*corner) + vec2(0.0, (height - caption.size().y) / 2.0);
        let halo = self.halo();
        // A name stands on the densest part of its region, and needs a wider one.
        for width in [1.0, 1.9].into_iter().take(1 + usize::from(*is_bold)) {
            HALO.iter().for_each(|&offset| {
                caption.paint(&self.painter, corner + width * egui::Vec2::from(offset), halo)
            });
        }
        // The bundled font is a light one, and each copy makes its strokes fuller.
        (0..if *is_bold { 3 } else { 2 })
            .for_each(|_| caption.paint(&self.painter, corner, color32(*color)));
    }

    fn mark_edges(&self, Marks { wide_lines, arrowheads }: Marks) {
        for line in wide_lines {
            let stroke = Stroke::new(line.width, color32(line.color).gamma_multiply(0.5));
            self.painter.line_segment(line.ends.map(pos), stroke);
        }
        let shapes = arrowheads.into_iter().map(|head| {
            Shape::convex_polygon(head.corners.map(pos).into(), color32(head.color), Stroke::NONE)
        });
        self.painter.extend(shapes);
    }

    /// Lights a node with its edges, and returns it and its neighbours from the largest down.
    fn light(&self, view: &View, node: usize) -> Vec<usize> {
        let Self { painter, session, .. } = self;
        let neighbors = session.document.graph.csr.neighbors(node);
        let shown = neighbors.filter(|&other| session.shown.has(other));
        let mut neighbors = Vec::from_iter(shown.map(|other| (other, session.disc(view, other))));
        neighbors.sort_by(|(_, a), (_, b)| b.radius.total_cmp(&a.radius));
        neighbors.truncate(MAX_MARKS);
        let Disc { centre, radius, color } = session.disc(view, node);
        let stroke = Stroke::new(1.0, color32(color).gamma_multiply(0.8));
        for (_, other) in &neighbors {
            painter.line_segment([pos(centre), pos(other.centre)], stroke);
        }
        for (_, other) in &neighbors {
            painter.circle_filled(pos(other.centre), other.radius.max(2.0), color32(other.color));
        }
        painter.circle(pos(centre), radius.max(4.0), color32(color), Stroke::new(1.5, self.ink()));
        [node].into_iter().chain(neighbors.into_iter().map(|(other, _)| other)).collect()
    }

    fn ring_fixed_nodes(&self, view: &View) {
        let seen = self.session.fixed.iter().filter(|&&node| self.session.is_in_sight(view, node));
        let stroke = Stroke::new(1.2, self.ink());
        for disc in seen.take(MAX_MARKS).map(|&node| self.session.disc(view, node)) {
            self.painter.circle_stroke(pos(disc.centre), disc.radius + 2.5, stroke);
        }
    }
}
