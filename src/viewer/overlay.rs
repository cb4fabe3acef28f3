//! What is drawn over the graph: names, arrows, the legend, a lit node, and messages.

use egui::{Color32, FontId, Pos2, Rect, Shape, Stroke, vec2};
use glam::Vec2;

use super::caption::Caption;
use super::layers::Shot;
use super::session::Session;
use crate::picture::look::{ARROW, CANDIDATES, LEAST_NAMED_ON_SCREEN, NAME_TINT, arrowhead};
use crate::picture::text::labels::{LabelSpace, offsets_within, shorten};
use crate::picture::{Color, ColorBy, Style};

const FONT: f32 = 13.0;
/// The distance between the legend's rows, and its margin, in points.
const PITCH: f32 = 17.0;
const MARGIN: f32 = 16.0;
/// The most neighbours to light, the most fixed nodes to ring, and the most edges to mark.
const MAX_MARKS: usize = 3000;

pub struct Overlay<'a> {
    pub painter: egui::Painter,
    pub session: &'a Session,
    pub style: &'a Style,
}

fn color32(Color([r, g, b]): Color) -> Color32 {
    Color32::from_rgb(r, g, b)
}

fn glam(position: impl Into<[f32; 2]>) -> Vec2 {
    Vec2::from_array(position.into())
}

fn pos(point: Vec2) -> Pos2 {
    point.to_array().into()
}

impl Overlay<'_> {
    pub fn draw(&self, shot: Option<&Shot>, lit: Option<usize>, message: Option<&String>) {
        let area = self.painter.clip_rect();
        match shot {
            Some(shot) => {
                let high = glam(area.max) - Vec2::X * self.legend_width();
                let mut space = LabelSpace::new(glam(area.min), high);
                self.mark_edges(shot);
                self.show_caveat(&mut space);
                if lit.is_none() {
                    self.name_regions(shot, &mut space);
                }
                let neighbors = lit.map_or_else(Vec::new, |node| self.light(shot, node));
                self.ring_fixed_nodes(shot);
                self.label_nodes(shot, lit, neighbors, &mut space);
                self.legend();
            }
            None => {
                self.painter.rect_filled(area, 0.0, color32(self.style.background));
                let share = 100.0 * self.session.status.placing;
                let text = self.text(format!("Placing the nodes: {share:.0}%"));
                self.plate(area.center() - text.size() / 2.0, &text, self.ink());
            }
        }
        if let Some(message) = message {
            let font = FontId::proportional(FONT);
            let text = self.painter.layout(message.clone(), font, self.ink(), area.width() - 40.0);
            let corner = area.left_bottom() + vec2(MARGIN, -14.0 - text.size().y);
            self.plate(corner, &Caption::Plain(text), self.ink());
        }
    }

    fn ink(&self) -> Color32 {
        color32(self.style.background.ink())
    }

    fn text(&self, text: String) -> Caption {
        Caption::new(&self.painter, text, FONT)
    }

    /// Text on a veil of the background's colour.
    fn plate(&self, corner: Pos2, text: &Caption, color: Color32) {
        let veil = color32(self.style.background).gamma_multiply(0.62);
        let area = Rect::from_min_size(corner, text.size()).expand2(vec2(3.0, 0.0));
        self.painter.rect_filled(area, 3.0, veil);
        text.paint(&self.painter, corner, color);
    }

    fn centre(&self, shot: &Shot, node: usize) -> Vec2 {
        shot.origin + shot.camera.project(self.session.points[node])
    }

    fn radii(&self, shot: &Shot) -> impl Fn(usize) -> f32 {
        let in_points = shot.radii();
        move |node| in_points(self.session.document.appearance.radii[node])
    }

    fn color(&self, node: usize) -> Color {
        self.session.document.appearance.colors[node]
    }

    fn is_visible(&self, shot: &Shot, node: usize) -> bool {
        self.session.is_shown(node)
            && self.painter.clip_rect().contains(pos(self.centre(shot, node)))
    }

    /// Adds arrowheads and widths, once few enough edges are in view to tell them apart.
    fn mark_edges(&self, shot: &Shot) {
        let (edges, radius) = (&self.session.document.marked_edges, self.radii(shot));
        let ends = |pair: usize| edges.pairs[pair].map(|node| node as usize);
        let in_view = (0..edges.pairs.len()).filter(|&pair| {
            ends(pair).iter().any(|&node| self.is_visible(shot, node))
                && ends(pair).iter().all(|&node| self.session.is_shown(node))
        });
        let in_view: Vec<_> = in_view.take(MAX_MARKS + 1).collect();
        if in_view.len() > MAX_MARKS {
            return;
        }
        for pair in in_view {
            let (nodes, width) = (ends(pair), edges.width(pair));
            let centres = nodes.map(|node| self.centre(shot, node));
            let color = color32(self.color(nodes[0]).mix(self.color(nodes[1]), 0.5));
            let [from, to] =
                [0, 1].map(|end| centres[end].move_towards(centres[1 - end], radius(nodes[end])));
            if width > 1.0 && (to - from).dot(centres[1] - centres[0]) > 0.0 {
                let stroke = Stroke::new(1.2 * width, color.gamma_multiply(0.5));
                self.painter.line_segment([pos(from), pos(to)], stroke);
            }
            for end in (0..2).filter(|&end| edges.heads(pair)[end]) {
                let length = ARROW.length + ARROW.growth * width;
                let head = arrowhead(centres[1 - end], centres[end], radius(nodes[end]), length);
                let shape = |corners: [Vec2; 3]| {
                    Shape::convex_polygon(corners.map(pos).into(), color, Stroke::NONE)
                };
                self.painter.extend(head.map(shape));
            }
        }
    }

    fn show_caveat(&self, space: &mut LabelSpace) {
        let Some(caveat) = &self.session.document.appearance.caveat else { return };
        let text = Caption::new(&self.painter, caveat.clone(), FONT + 2.0);
        let corner = self.painter.clip_rect().center_bottom() - text.size() * egui::vec2(0.5, 2.0);
        space.reserve(glam(corner), glam(text.size()));
        self.plate(corner, &text, self.ink());
    }

    fn name_regions(&self, shot: &Shot, space: &mut LabelSpace) {
        let is_wanted = self.style.labels > 0 && self.style.color_by == ColorBy::Community;
        let appearance = &self.session.document.appearance;
        let Some(regions) = appearance.regions.as_ref().filter(|_| is_wanted) else { return };
        for region in &self.session.regions {
            let side = region.side * shot.camera.scale;
            let heart = shot.origin + shot.camera.project(region.heart);
            if (LEAST_NAMED_ON_SCREEN..shot.canvas.y).contains(&side)
                && self.painter.clip_rect().contains(pos(heart))
            {
                let Some(caption) = &region.caption else { continue };
                let font = (0.1 * side).clamp(FONT + 2.0, FONT + 7.0);
                let row = |(line, font): (&str, f32)| {
                    Caption::new(&self.painter, line.into(), font.round())
                };
                let rows: Vec<_> = caption.rows(font).map(row).collect();
                let stack = |above: egui::Vec2, row: &Caption| {
                    vec2(above.x.max(row.size().x), above.y + row.size().y)
                };
                let whole = glam(rows.iter().fold(egui::Vec2::ZERO, stack));
                let corners =
                    offsets_within(0.4 * side, 4).map(|offset| heart + offset - whole / 2.0);
                let Some(mut start) = space.take_first(corners, whole) else { continue };
                let tint = self.color(regions.typical(region.community));
                let color = color32(self.style.background.ink().mix(tint, NAME_TINT));
                for row in &rows {
                    self.plate(pos(start) + vec2((whole.x - row.size().x) / 2.0, 0.0), row, color);
                    start.y += row.size().y;
                }
            }
        }
    }

    /// Lights a node with its edges, and returns its neighbours from the largest down.
    fn light(&self, shot: &Shot, node: usize) -> Vec<usize> {
        let (radius, centre) = (self.radii(shot), |node| pos(self.centre(shot, node)));
        let neighbors = self.session.document.graph.csr.neighbors(node);
        let mut neighbors: Vec<_> = neighbors.filter(|&node| self.session.is_shown(node)).collect();
        neighbors.sort_by(|&a, &b| radius(b).total_cmp(&radius(a)));
        neighbors.truncate(MAX_MARKS);
        let color = color32(self.color(node));
        for &other in &neighbors {
            let stroke = Stroke::new(1.0, color.gamma_multiply(0.8));
            self.painter.line_segment([centre(node), centre(other)], stroke);
        }
        for &other in &neighbors {
            let color = color32(self.color(other));
            self.painter.circle_filled(centre(other), radius(other).max(2.0), color);
        }
        let outline = Stroke::new(1.5, self.ink());
        self.painter.circle(centre(node), radius(node).max(3.0), color, outline);
        neighbors
    }

    fn ring_fixed_nodes(&self, shot: &Shot) {
        let fixed = self.session.fixed.iter().filter(|&&node| self.is_visible(shot, node));
        let (radius, stroke) = (self.radii(shot), Stroke::new(1.2, self.ink()));
        for &node in fixed.take(MAX_MARKS) {
            self.painter.circle_stroke(pos(self.centre(shot, node)), radius(node) + 2.5, stroke);
        }
    }

    fn label_nodes(
        &self,
        shot: &Shot,
        lit: Option<usize>,
        neighbors: Vec<usize>,
        space: &mut LabelSpace,
    ) {
        let (document, radius) = (&self.session.document, self.radii(shot));
        let (label, by_size) = (document.network.labels(), document.appearance.by_size.iter());
        let largest = by_size.map(|&node| node as usize).filter(|_| lit.is_none());
        let wanted = if lit.is_some() { self.style.labels.max(1) } else { self.style.labels };
        let candidates = lit.into_iter().chain(neighbors).chain(largest);
        let candidates = candidates.filter(|&node| self.is_visible(shot, node));
        let placed = candidates.take(wanted.saturating_mul(CANDIDATES)).filter_map(|node| {
            let text = self.text(shorten(label(node)));
            let size = glam(text.size());
            Some((space.place(self.centre(shot, node), radius(node) + 1.0, size)?, text))
        });
        placed.take(wanted).for_each(|(corner, text)| self.plate(pos(corner), &text, self.ink()));
    }

    fn legend_rows(&self) -> Vec<(Option<Color>, Caption)> {
        let legend = &self.session.legend;
        if !self.style.legend || legend.entries.is_empty() {
            return Vec::new();
        }
        let entries = legend.entries.iter().map(|(color, name)| (*color, self.text(name.clone())));
        [(None, self.text(shorten(&legend.title)))].into_iter().chain(entries).collect()
    }

    /// The strip on the right that the drawing leaves to the legend.
    pub fn legend_width(&self) -> f32 {
        let rows = self.legend_rows();
        let widest = rows.iter().map(|(_, text)| text.size().x + 2.5 * MARGIN).fold(0.0, f32::max);
        widest.min(self.painter.clip_rect().width() / 2.0)
    }

    fn legend(&self) {
        let (rows, width) = (self.legend_rows(), self.legend_width());
        let corner = self.painter.clip_rect().right_top() + vec2(0.5 * MARGIN - width, 14.0);
        if !rows.is_empty() {
            let area = Rect::from_min_size(corner, vec2(width - MARGIN, PITCH * rows.len() as f32));
            let veil = color32(self.style.background).gamma_multiply(0.75);
            self.painter.rect_filled(area.expand(6.0), 5.0, veil);
        }
        for (row, (color, text)) in rows.into_iter().enumerate() {
            let start = corner + vec2(0.0, PITCH * row as f32);
            if let Some(color) = color {
                self.painter.circle_filled(start + vec2(5.0, 8.0), 4.5, color32(color));
            }
            let indent = if row > 0 { MARGIN } else { 0.0 };
            text.paint(&self.painter, start + vec2(indent, 0.0), self.ink());
        }
    }
}
