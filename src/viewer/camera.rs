//! An orthographic camera, and finding the node under the pointer.

use glam::{Quat, Vec2, Vec3, Vec3Swizzles};

use crate::Positions;
use crate::engine::support::padded;
use crate::picture::scene::framing::Frame;

/// How far outside a disc the pointer may be, in points.
const GRACE: f32 = 4.0;
/// Radians for each point that the pointer moves.
const ORBIT_RATE: f32 = 0.008;

pub fn in_space(point: &[f32]) -> Vec3 {
    Vec3::from_array(padded(point))
}

pub fn points_of(positions: &Positions) -> Vec<Vec3> {
    positions.iter().map(in_space).collect()
}

/// Screen positions are in points from the middle of the canvas, with y downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: Vec3,
    /// Points for each unit of the layout.
    pub scale: f32,
    /// From the layout's axes to right, up and towards the viewer.
    pub rotation: Quat,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: Vec3::ZERO, scale: 1.0, rotation: Quat::IDENTITY }
    }
}

impl Camera {
    pub fn project(&self, point: Vec3) -> Vec2 {
        (self.rotation * (point - self.centre)).xy() * Vec2::new(self.scale, -self.scale)
    }

    /// The move in the layout that looks like this move on the screen.
    pub fn unproject(&self, shift: Vec2) -> Vec3 {
        self.rotation.inverse() * Vec3::new(shift.x, -shift.y, 0.0) / self.scale
    }

    pub fn pan(&mut self, shift: Vec2) {
        self.centre -= self.unproject(shift);
    }

    /// Zooms so that what is at `anchor` stays there.
    pub fn zoom(&mut self, factor: f32, anchor: Vec2) {
        self.pan(-anchor);
        self.scale = (self.scale * factor).clamp(1e-14, 1e9);
        self.pan(anchor);
    }

    pub fn orbit(&mut self, shift: Vec2) {
        let turn = Quat::from_scaled_axis(ORBIT_RATE * Vec3::new(shift.y, shift.x, 0.0));
        self.rotation = (turn * self.rotation).normalize();
    }

    /// The camera that fills a canvas with a frame, which is along this camera's axes.
    pub fn fitted(&self, frame: Frame, canvas: Vec2) -> Self {
        let scale = (0.88 * canvas.max(Vec2::ONE) / frame.extent()).min_element();
        Self { centre: self.rotation.inverse() * frame.centre(), scale, ..*self }
    }

    /// Goes a share of the way to another camera, and all of it once the rest would not show.
    pub fn approach(&mut self, goal: Self, share: f32) {
        self.centre = self.centre.lerp(goal.centre, share);
        self.scale *= (goal.scale / self.scale).powf(share);
        let is_centred = self.project(goal.centre).length() < 0.5;
        if is_centred && (goal.scale / self.scale - 1.0).abs() < 0.002 {
            *self = goal;
        }
    }

    /// The node that the pointer is deepest within, or else just beside. `radius_of` gives points,
    /// or `None` for a hidden node.
    pub fn pick(
        &self,
        points: &[Vec3],
        radius_of: impl Fn(usize) -> Option<f32>,
        pointer: Vec2,
    ) -> Option<usize> {
        let gaps = points.iter().enumerate().filter_map(|(node, &point)| {
            Some((self.project(point).distance(pointer) - radius_of(node)?, node))
        });
        let nearest = gaps.filter(|&(gap, _)| gap <= GRACE).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, node)| node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINT: Vec3 = Vec3::new(30.0, -20.0, 10.0);

    fn turned() -> Camera {
        let mut camera =
            Camera { centre: Vec3::new(5.0, 6.0, 7.0), scale: 2.5, ..Camera::default() };
        camera.orbit(Vec2::new(70.0, -40.0));
        camera
    }

    #[test]
    fn up_in_the_layout_is_up_on_the_screen() {
        assert_eq!(
            Camera { scale: 2.0, ..Camera::default() }.project(POINT),
            Vec2::new(60.0, 40.0)
        );
    }

    #[test]
    fn panning_and_dragging_follow_the_pointer() {
        let (mut camera, shift) = (turned(), Vec2::new(11.0, -3.0));
        let expected = camera.project(POINT) + shift;
        assert!(camera.project(POINT + camera.unproject(shift)).distance(expected) < 1e-3);
        camera.pan(shift);
        assert!(camera.project(POINT).distance(expected) < 1e-3);
    }

    #[test]
    fn zooming_keeps_what_is_under_the_pointer() {
        let mut camera = turned();
        let anchor = camera.project(POINT);
        camera.zoom(3.0, anchor);
        assert!(camera.project(POINT).distance(anchor) < 1e-3 && camera.scale == 7.5);
    }

    #[test]
    fn orbiting_turns_the_near_side_with_the_pointer() {
        let mut camera = Camera::default();
        camera.orbit(Vec2::new(20.0, 10.0));
        assert!(camera.project(Vec3::Z).cmpgt(Vec2::ZERO).all());
    }

    #[test]
    fn following_arrives_at_a_view_of_everything() {
        let (mut camera, points) = (turned(), [POINT, -POINT * 9.0, Vec3::X * 400.0]);
        let goal = camera.fitted(
            Frame::of(points.into_iter().map(|point| camera.rotation * point)),
            Vec2::new(800.0, 600.0),
        );
        (0..100).for_each(|_| camera.approach(goal, 0.2));
        assert_eq!(camera, goal);
        let reach = points
            .into_iter()
            .map(|point| (camera.project(point).abs() / Vec2::new(400.0, 300.0)).max_element());
        assert!((reach.fold(0.0, f32::max) - 0.88).abs() < 1e-3);
    }

    #[test]
    fn picking_takes_the_best_shown_node_within_reach() {
        let points = [Vec3::ZERO, Vec3::X * 12.0, Vec3::X * 100.0];
        let pick = |x| {
            Camera::default().pick(&points, |node| [Some(10.0), Some(1.0), None][node], Vec2::X * x)
        };
        assert_eq!(
            [-13.0, 9.0, 12.5, 30.0, 100.0].map(pick),
            [Some(0), Some(0), Some(1), None, None]
        );
    }
}
