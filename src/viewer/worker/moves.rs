//! Moves of many nodes at once: by the pointer, and of those that have just arrived.

use glam::{Vec2, Vec3};

use crate::engine::support::{hash, signed_unit, square};
use crate::viewer::camera::{Camera, in_space};
use crate::viewer::filter::Shown;
use crate::{Layout, Positions, Result};

/// The pointer stirs the nodes within this many points.
const REACH: f32 = 110.0;
/// A node arrives within this many units of its neighbour.
const NEAR: f32 = 5.0;

/// A move of the pointer, in points from the middle of the canvas.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub camera: Camera,
    pub from: Vec2,
    pub shift: Vec2,
}

/// Carries the free nodes along, the further the nearer they are to the pointer.
pub fn stir(layout: &mut Layout, strokes: &[Stroke], shown: &Shown) -> Result<()> {
    layout.accept_positions();
    layout.reheat()?;
    let (positions, fixed) = (layout.positions()?, Vec::from_iter(layout.graph().fixed()));
    for node in (0..positions.len()).filter(|&node| shown.has(node) && !fixed[node]) {
        let carry = |point: Vec3, Stroke { camera, from, shift }: &Stroke| {
            let nearness = 1.0 - camera.project(point).distance_squared(*from) / square(REACH);
            if nearness > 0.0 { point + camera.unproject(nearness * *shift) } else { point }
        };
        let point = in_space(&positions[node]);
        let carried = strokes.iter().fold(point, carry);
        if carried != point {
            put(layout, node, carried)?;
        }
    }
    Ok(())
}

/// Puts each node that was not shown `before` beside a neighbour that came earlier, and gives the drawing.
pub fn welcome(layout: &mut Layout, before: &Shown, now: &Shown) -> Result<Positions> {
    let (mut positions, graph) = (layout.positions()?, layout.graph().clone());
    for node in (0..positions.len()).filter(|&node| now.has(node) && !before.has(node)) {
        let earlier = graph.neighbors(node as u32)?.filter(|&other| (other as usize) < node);
        let Some(host) = earlier.last() else { continue };
        let offset =
            Vec3::from_array([0, 1, 2].map(|axis| signed_unit(hash(3 * node as u32 + axis))));
        let point = in_space(&positions[host as usize]) + NEAR * offset;
        positions.point_mut(node).iter_mut().zip(point.to_array()).for_each(|(x, new)| *x = new);
        put(layout, node, point)?;
    }
    Ok(positions)
}

fn put(layout: &mut Layout, node: usize, point: Vec3) -> Result<()> {
    layout.move_node(node as u32, &point.to_array()[..layout.dimensions()])
}
