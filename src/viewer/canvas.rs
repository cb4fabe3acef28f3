//! The pointer on the drawing, and the camera that follows it.

use egui::{PointerButton, Rect, Response, Sense};
use glam::Vec2;

use super::annotations::legend_width;
use super::app::{App, placing_text};
use super::history::Change;
use super::layers::View;
use super::overlay::{Overlay, area_of, rect_of};
use super::session::Session;
use super::worker::{Command, State, Stroke};
use crate::picture::output::NO_FONT;

/// The time in which the camera goes two thirds of the way to its goal, in seconds.
const EASE: f32 = 0.15;
/// A drawing of more nodes than this is taken to be round.
const ROUND_FROM: usize = 2000;
const BLANK: &str =
    "No node passes the filter. \"Show all nodes\" under Filter, or Undo, brings them back.";

impl App {
    pub fn canvas(&mut self, ui: &mut egui::Ui) {
        let area = ui.available_rect_before_wrap();
        let response = ui.allocate_rect(area, Sense::click_and_drag());
        let legend = legend_width(&self.session, &self.options.recipe.style, area.width());
        // A large drawing is round, and leaves its corner to a part of the legend.
        let overlap = if self.session.shown.nodes > ROUND_FROM { 0.4 } else { 0.0 };
        let free = area.with_max_x(area.max.x - (1.0 - overlap) * legend);
        let origin = Vec2::from_array(free.center().into());
        let canvas = Vec2::from_array(free.size().into());
        let mut lit = None;
        if self.session.status.positions.is_some() {
            // Where the pointer happens to rest must not show in an automatic screenshot.
            let view = self
                .view
                .filter(|_| self.options.screenshot.is_none() && !self.obey_legend(&response));
            let hovered =
                view.and_then(|view| self.obey_pointer(&response, &View { origin, ..view }));
            lit = hovered.or(self.session.selected).filter(|_| self.session.status.glide.is_none());
            self.aim(ui, area, [origin, canvas], lit.is_some());
        }
        let overlay = Overlay {
            painter: ui.painter_at(area),
            session: &self.session,
            style: &self.options.recipe.style,
        };
        self.legend_rows.clear();
        let shown = &self.session.shown;
        match (&self.view, self.session.status.state) {
            (None, State::Placing(share)) => overlay.explain(&placing_text(share)),
            (None, _) => overlay.explain("Placing the nodes"),
            _ if shown.nodes == 0 && shown.is_partial() => overlay.explain(BLANK),
            (Some(view), _) => self.legend_rows = overlay.draw(view, lit).rows,
        }
        self.notice().inspect(|notice| overlay.notify(notice));
        self.cards(area);
    }

    pub fn notice(&self) -> Option<&str> {
        let status = &self.session.status;
        let lacks_letters = self.session.typesetter.borrow().lacks_letters.then_some(NO_FONT);
        status
            .problem
            .as_deref()
            .or(self.message.as_deref())
            .or(status.warning.as_deref())
            .or(lacks_letters)
    }

    /// Moves the camera on, and works out this frame's view.
    fn aim(&mut self, ui: &egui::Ui, area: Rect, [origin, canvas]: [Vec2; 2], is_dimmed: bool) {
        let (session, style) = (&mut self.session, &self.options.recipe.style);
        let Session { camera, points, document, appearance, shown, .. } = &*session;
        let view = View {
            origin,
            canvas,
            pixels_per_point: ui.pixels_per_point(),
            dimming: if is_dimmed { 0.6 } else { 0.0 },
            ..View::new(*camera, points, &document.pairs, appearance, shown, style, area_of(area))
        };
        let goal = if session.follows { Some(view.fitted().camera) } else { session.goal };
        session.goal = goal.filter(|&goal| goal != session.camera && !session.follows);
        if let Some(goal) = goal.filter(|&goal| goal != session.camera) {
            // A glide begins in the units that it will end in, and is smooth by itself.
            let is_sudden =
                self.view.is_none() || self.options.is_scripted() || session.status.glide.is_some();
            let seconds = ui.input(|input| input.stable_dt).max(0.01);
            let share = if is_sudden { 1.0 } else { 1.0 - (-seconds / EASE).exp() };
            session.camera.approach(goal, share);
            self.context.request_repaint();
        }
        self.view = Some(View { camera: session.camera, ..view });
    }

    /// Says whether the pointer is on a row of the legend.
    fn obey_legend(&mut self, response: &Response) -> bool {
        let pointer =
            response.hover_pos().filter(|_| !response.dragged() && self.session.dragged.is_none());
        let row = self
            .legend_rows
            .iter()
            .find(|(area, _)| pointer.is_some_and(|pointer| rect_of(*area).contains(pointer)));
        let Some(&(_, category)) = row else { return false };
        self.context.set_cursor_icon(egui::CursorIcon::PointingHand);
        if response.clicked() {
            self.toggle_group(category);
        }
        true
    }

    fn stir(&mut self, response: &Response, pointer: Vec2) {
        if response.drag_started() {
            self.remember(Change::Stir);
        }
        let (shift, camera) = (Vec2::from_array(response.drag_delta().into()), self.session.camera);
        if shift != Vec2::ZERO {
            self.session.worker.send(Command::Stir(Stroke {
                camera,
                from: pointer - shift,
                shift,
            }));
        }
    }

    /// Returns the node under the pointer.
    fn obey_pointer(&mut self, response: &Response, view: &View) -> Option<usize> {
        let (session, radii) = (&self.session, view.radii());
        let on_canvas = |position: egui::Pos2| Vec2::from_array(position.into()) - view.origin;
        let radius_of =
            |node: usize| session.shown.has(node).then(|| radii(session.appearance.radii[node]));
        let pick = |position| session.camera.pick(&session.points, radius_of, on_canvas(position));
        let (pressed_at, pointer, shift, zoom) = self.context.input(|input| {
            let zoom = input.zoom_delta() * (0.004 * input.smooth_scroll_delta().y).exp();
            (input.pointer.press_origin(), input.pointer.latest_pos(), input.modifiers.shift, zoom)
        });
        let hovered = response.hover_pos().filter(|_| !response.dragged()).and_then(pick);
        let stirs = self.stirs || self.context.input(|input| input.modifiers.command);
        if let Some(pointer) =
            pointer.filter(|_| stirs && !shift && response.dragged_by(PointerButton::Primary))
        {
            self.stir(response, on_canvas(pointer));
            return None;
        }

        // In a dense drawing every spot has a node, so specks are only taken once selected.
        let can_take =
            |&node: &usize| session.selected == Some(node) || radius_of(node) > Some(2.0);
        let is_gliding = session.status.glide.is_some();
        let starts_drag = response.drag_started_by(PointerButton::Primary) && !shift && !is_gliding;
        let taken = pressed_at.filter(|_| starts_drag).and_then(pick).filter(can_take);
        if taken.is_some() {
            self.remember(Change::Drag);
        }
        let session = &mut self.session;
        if let Some(node) = taken {
            session.dragged = Some((node, session.points[node]));
            session.follows_again |= std::mem::take(&mut session.follows);
            session.worker.send(Command::Fix(node as u32, true));
        }
        if let Some((node, point)) = &mut session.dragged {
            let has_moved = response.drag_delta() != egui::Vec2::ZERO || response.drag_started();
            if has_moved && let Some(pointer) = pointer {
                let shift = on_canvas(pointer) - session.camera.project(*point);
                *point += session.camera.unproject(shift);
                session.worker.send(Command::Move(*node as u32, point.to_array().into()));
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
        let orbits = self.options.recipe.dimensions == 3
            && response.dragged_by(PointerButton::Primary)
            && !shift;
        if moved != Vec2::ZERO {
            if orbits { session.camera.orbit(moved) } else { session.camera.pan(moved) }
        }
        if let Some(pointer) = response.hover_pos().filter(|_| zoom != 1.0) {
            session.camera.zoom(zoom, on_canvas(pointer));
        }
        if session.camera != before {
            (session.follows, session.follows_again, session.goal) = (false, false, None);
            session.worker.send(Command::GiveWay);
        }
        if response.clicked() && is_gliding {
            session.worker.send(Command::Skip);
        } else if response.clicked() {
            session.selected = hovered;
            session.query.clear();
            self.message = None;
        } else if let Some(node) = hovered.filter(|_| response.secondary_clicked()) {
            self.toggle_fixed(node);
        }
        hovered
    }
}
