//! What is drawn over the graph: labels, the legend, a lit node, and messages.

use std::sync::Arc;

use egui::{Color32, FontId, Galley, Pos2, Rect, Stroke, vec2};
use glam::Vec2;

use super::layers::Shot;
use super::session::Session;
use crate::picture::labels::{LabelSpace, shorten};
use crate::picture::{Color, Style};

const FONT: f32 = 13.0;
/// The most neighbours to light, and the most fixed nodes to ring.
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

impl Overlay<'_> {
    pub fn draw(&self, shot: Option<&Shot>, lit: Option<usize>, message: Option<&String>) {
        let area = self.painter.clip_rect();
        let mut space = LabelSpace::new(glam(area.min), glam(area.max));
        match shot {
            Some(shot) => {
                let legend = self.legend_rows();
                let size = legend.iter().fold(egui::Vec2::ZERO, |size, (_, text)| {
                    vec2(size.x.max(text.size().x + 16.0), size.y + 17.0)
                });
                let corner = area.right_top() + vec2(-size.x - 16.0, 14.0);
                space.reserve(glam(corner), glam(size));
                self.nodes(shot, lit, &mut space);
                self.legend(legend, Rect::from_min_size(corner, size));
            }
            None => {
                self.painter.rect_filled(area, 0.0, color32(self.style.background));
                self.plate(
                    area.center() - vec2(70.0, 0.0),
                    self.text(format!(
                        "Placing the nodes: {:.0}%",
                        100.0 * self.session.status.placing
                    )),
                );
            }
        }
        if let Some(message) = message {
            let text = self.painter.layout(
                message.clone(),
                FontId::proportional(FONT),
                self.ink(),
                area.width() - 40.0,
            );
            self.plate(area.left_bottom() + vec2(16.0, -14.0 - text.size().y), text);
        }
    }

    fn ink(&self) -> Color32 {
        color32(self.style.background.ink())
    }

    fn text(&self, text: String) -> Arc<Galley> {
        self.painter.layout_no_wrap(text, FontId::proportional(FONT), self.ink())
    }

    /// Text on a veil of the background's colour.
    fn plate(&self, corner: Pos2, text: Arc<Galley>) {
        let veil = color32(self.style.background).gamma_multiply(0.62);
        self.painter.rect_filled(
            Rect::from_min_size(corner, text.size()).expand2(vec2(3.0, 0.0)),
            3.0,
            veil,
        );
        self.painter.galley(corner, text, self.ink());
    }

    fn nodes(&self, shot: &Shot, lit: Option<usize>, space: &mut LabelSpace) {
        let (session, radii) = (self.session, shot.radii());
        let (appearance, rows, label) = (
            &session.document.appearance,
            &session.document.graph.csr,
            session.document.network.labels(),
        );
        let centre = |node: usize| {
            Pos2::from((shot.origin + shot.camera.project(session.points[node])).to_array())
        };
        let radius = |node: usize| radii(appearance.radii[node]);
        let is_visible = |&node: &usize| {
            session.is_shown(node) && self.painter.clip_rect().contains(centre(node))
        };

        let mut neighbors: Vec<_> = lit
            .into_iter()
            .flat_map(|node| rows.neighbors(node))
            .filter(|&node| session.is_shown(node))
            .collect();
        neighbors.sort_by(|&a, &b| radius(b).total_cmp(&radius(a)));
        neighbors.truncate(MAX_MARKS);
        if let Some(node) = lit {
            let stroke = Stroke::new(1.0, color32(appearance.colors[node]).gamma_multiply(0.8));
            neighbors.iter().for_each(|&other| {
                _ = self.painter.line_segment([centre(node), centre(other)], stroke)
            });
            neighbors.iter().for_each(|&other| {
                _ = self.painter.circle_filled(
                    centre(other),
                    radius(other).max(2.0),
                    color32(appearance.colors[other]),
                )
            });
            self.painter.circle(
                centre(node),
                radius(node).max(3.0),
                color32(appearance.colors[node]),
                Stroke::new(1.5, self.ink()),
            );
        }
        for node in session.fixed.iter().copied().filter(is_visible).take(MAX_MARKS) {
            self.painter.circle_stroke(
                centre(node),
                radius(node) + 2.5,
                Stroke::new(1.2, self.ink()),
            );
        }

        let largest =
            appearance.by_size.iter().map(|&node| node as usize).filter(|_| lit.is_none());
        let wanted = self.style.labels.max(usize::from(lit.is_some()));
        let candidates = lit
            .into_iter()
            .chain(neighbors)
            .chain(largest)
            .filter(is_visible)
            .take(wanted.saturating_mul(3));
        let placed = candidates.filter_map(|node| {
            let text = self.text(shorten(label(node)));
            Some((space.place(glam(centre(node)), radius(node) + 1.0, glam(text.size()))?, text))
        });
        placed.take(wanted).for_each(|(corner, text)| self.plate(corner.to_array().into(), text));
    }

    fn legend_rows(&self) -> Vec<(Option<Color>, Arc<Galley>)> {
        let legend = &self.session.document.appearance.legend;
        let entries =
            legend.entries.iter().map(|(color, name)| (Some(*color), self.text(name.clone())));
        let rows = [(None, self.text(shorten(&legend.title)))].into_iter().chain(entries);
        rows.filter(|_| self.style.legend && !legend.entries.is_empty()).collect()
    }

    fn legend(&self, rows: Vec<(Option<Color>, Arc<Galley>)>, area: Rect) {
        self.painter.rect_filled(
            area.expand(6.0),
            5.0,
            color32(self.style.background).gamma_multiply(if rows.is_empty() { 0.0 } else { 0.75 }),
        );
        for (row, (color, text)) in rows.into_iter().enumerate() {
            let start = area.min + vec2(0.0, 17.0 * row as f32);
            color.map(|color| {
                self.painter.circle_filled(start + vec2(5.0, 8.0), 4.5, color32(color))
            });
            self.painter.galley(
                start + vec2(if color.is_some() { 16.0 } else { 0.0 }, 0.0),
                text,
                self.ink(),
            );
        }
    }
}
