//! What floats over the canvas, so that the panel holds still: a search's matches, and a node's facts.

use egui::{Area, Frame, Id, Rect, ScrollArea, Ui};

use super::annotations::MARGIN;
use super::app::App;
use super::camera::Camera;
use super::caption::Caption;
use super::document::Document;
use super::filter::Filter;
use crate::engine::support::median;
use crate::formats::grouped;
use crate::picture::text::labels::shorten;

/// A search zooms until the nodes are this many points apart, or a node's edges this long.
const CLOSE_SPACING: f32 = 22.0;
const CLOSE_EDGE: f32 = 90.0;

impl App {
    pub fn cards(&mut self, area: Rect) {
        let is_searching = !self.session.query.trim().is_empty();
        if self.session.selected.is_none() && !is_searching {
            return;
        }
        let card =
            Area::new(Id::unique("card")).fixed_pos(area.min + egui::Vec2::splat(MARGIN / 2.0));
        card.show(&self.context.clone(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                // Without the least height, it could never outgrow what it showed last.
                let height = 0.6 * area.height();
                let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
                match self.session.selected {
                    Some(node) if !is_searching => _ = list.show(ui, |ui| self.describe(ui, node)),
                    _ => self.list_matches(ui, list),
                }
            });
        });
    }

    fn list_matches(&mut self, ui: &mut Ui, list: ScrollArea) {
        let count = match self.session.matches.len() {
            0 => "No node matches".into(),
            1 => "1 node matches".into(),
            count => format!("{} nodes match", grouped(count)),
        };
        ui.add(egui::Label::new(count).extend());
        let row = Caption::new(ui.painter(), "X".into(), 13.0).size().y;
        list.id_salt("matches").show_rows(ui, row, self.session.matches.len(), |ui, rows| {
            for node in Vec::from(&self.session.matches[rows]) {
                let label = shorten(self.session.document.network.labels()(node));
                if Caption::link(ui, label, ui.visuals().hyperlink_color) {
                    self.go_to(node);
                }
            }
        });
    }

    /// The chosen node's id, degree and attributes.
    fn describe(&mut self, ui: &mut Ui, node: usize) {
        let Document { network, graph, .. } = &self.session.document;
        let degree = graph.csr.degree(node).to_string();
        let rows = [("id", network.id(node)), ("degree", &degree)]
            .into_iter()
            .chain(network.values_of(node));
        egui::Grid::new("attributes").show(ui, |ui| {
            for (name, value) in rows {
                Caption::show(ui, shorten(name), ui.visuals().text_color());
                Caption::show(ui, shorten(value), ui.visuals().strong_text_color());
                ui.end_row();
            }
        });
        if ui.checkbox(&mut self.session.fixed.contains(&node), "fixed").changed() {
            self.toggle_fixed(node);
        }
    }

    /// Selects a node, and brings it to the middle, near enough to tell it from the others.
    pub fn go_to(&mut self, node: usize) {
        let Some((&centre, view)) = self.session.points.get(node).zip(self.view) else { return };
        if !self.session.shown.has(node) {
            self.filter_by(Filter::none(&self.session.document));
        }
        let session = &mut self.session;
        let lengths = session
            .document
            .graph
            .csr
            .neighbors(node)
            .map(|other| centre.distance(session.points[other]).into());
        let by_edges = median(lengths).map_or(0.0, |length| CLOSE_EDGE / length.max(1e-9) as f32);
        let by_spacing = CLOSE_SPACING * (session.shown.nodes as f32).sqrt() / view.filled_side;
        let scale = by_edges.clamp(by_spacing, 4.0 * by_spacing).max(session.camera.scale);
        session.goal = Some(Camera { centre, scale, ..session.camera });
        (session.selected, session.follows) = (Some(node), false);
        session.query.clear();
    }
}
