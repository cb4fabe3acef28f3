//! The pointer on the drawing, and the camera that follows it.

use egui::{PointerButton, Response, Sense};
use glam::Vec2;

use super::app::App;
use super::layers::Shot;
use super::overlay::Overlay;
use super::worker::Command;

/// The time in which the camera goes two thirds of the way to its goal, in seconds.
const EASE: f32 = 0.15;

impl App {
    pub fn canvas(&mut self, ui: &mut egui::Ui) {
        let area = ui.available_rect_before_wrap();
        let response = ui.allocate_rect(area, Sense::click_and_drag());
        let free = area.with_max_x(area.max.x - self.overlay(ui.painter_at(area)).legend_width());
        let origin = Vec2::from_array(free.center().into());
        let canvas = Vec2::from_array(free.size().into());
        let mut hovered = None;
        if self.session.status.positions.is_some() {
            // Where the pointer happens to rest must not show in an automatic screenshot.
            if let Some(shot) = self.shot.filter(|_| self.options.screenshot.is_none()) {
                hovered = self.obey_pointer(&response, &Shot { origin, ..shot });
            }
            let session = &mut self.session;
            let appearance = &session.document.appearance;
            let is_shown = |node| session.is_shown(node);
            let (frame, filled_side) =
                Shot::frame_of(&session.camera, &session.points, appearance, is_shown);
            let ink = Shot::ink_of(&session.points, &session.document.pairs, is_shown);
            let goal = session.camera.fitted(frame, canvas);
            if session.follows && session.camera != goal {
                let is_sudden = self.shot.is_none() || self.options.frames.is_some();
                let seconds = ui.input(|input| input.stable_dt).max(0.01);
                let share = if is_sudden { 1.0 } else { 1.0 - (-seconds / EASE).exp() };
                session.camera.approach(goal, share);
                self.context.request_repaint();
            }
            self.shot = Some(Shot {
                camera: session.camera,
                frame,
                filled_side,
                origin,
                canvas,
                pixels_per_point: ui.pixels_per_point(),
                background: self.options.style.background,
                ink,
                radius_scale: session.document.appearance.radius_scale,
                dimming: if hovered.or(session.selected).is_some() { 0.6 } else { 0.0 },
            });
        }
        let status = &self.session.status;
        let notice = status.problem.as_ref().or(self.message.as_ref()).or(status.warning.as_ref());
        let lit = hovered.or(self.session.selected);
        self.overlay(ui.painter_at(area)).draw(self.shot.as_ref(), lit, notice);
    }

    fn overlay(&self, painter: egui::Painter) -> Overlay<'_> {
        Overlay { painter, session: &self.session, style: &self.options.style }
    }

    /// Returns the node under the pointer.
    fn obey_pointer(&mut self, response: &Response, shot: &Shot) -> Option<usize> {
        let session = &mut self.session;
        let radii = shot.radii();
        let on_canvas = |position: egui::Pos2| Vec2::from_array(position.into()) - shot.origin;
        let radius_of = |node: usize| {
            session.is_shown(node).then(|| radii(session.document.appearance.radii[node]))
        };
        let pick = |position| session.camera.pick(&session.points, radius_of, on_canvas(position));
        let (pressed_at, pointer, shift, zoom) = self.context.input(|input| {
            let zoom = input.zoom_delta() * (0.004 * input.smooth_scroll_delta().y).exp();
            (input.pointer.press_origin(), input.pointer.latest_pos(), input.modifiers.shift, zoom)
        });
        let hovered = response.hover_pos().filter(|_| !response.dragged()).and_then(pick);

        // In a dense drawing every spot has a node, so specks are only taken once selected.
        let can_take =
            |&node: &usize| session.selected == Some(node) || radius_of(node) > Some(2.0);
        let starts_drag = response.drag_started_by(PointerButton::Primary) && !shift;
        if let Some(node) = pressed_at.filter(|_| starts_drag).and_then(pick).filter(can_take) {
            session.dragged = Some((node, session.points[node]));
            session.follows = false;
            session.worker.send(Command::Fix(node as u32, true));
        }
        if let Some((node, point)) = &mut session.dragged {
            let has_moved = response.drag_delta() != egui::Vec2::ZERO || response.drag_started();
            if has_moved && let Some(pointer) = pointer {
                let shift = on_canvas(pointer) - session.camera.project(*point);
                *point += session.camera.unproject(shift);
                let position = point.to_array()[..self.options.dimensions].into();
                session.worker.send(Command::Move(*node as u32, position));
            }
            let node = *node;
            if !response.dragged() {
                session.dragged = None;
                session.set_fixed(node, session.fixed.contains(&node));
            }
            return Some(node);
        }

        let before = session.camera;
        let moved = Vec2::from_array(response.drag_delta().into());
        let orbits =
            self.options.dimensions == 3 && response.dragged_by(PointerButton::Primary) && !shift;
        if moved != Vec2::ZERO {
            if orbits { session.camera.orbit(moved) } else { session.camera.pan(moved) }
        }
        if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
            session.camera.zoom(zoom, on_canvas(pointer));
        }
        if session.camera != before {
            session.follows = false;
            session.worker.send(Command::GiveWay);
        }
        if response.clicked() {
            session.selected = hovered;
            self.message = None;
        } else if let Some(node) = hovered.filter(|_| response.secondary_clicked()) {
            session.set_fixed(node, !session.fixed.contains(&node));
        }
        hovered
    }
}
