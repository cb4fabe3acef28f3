//! The jobs of a layout that runs in a frame loop and is changed as it goes.

use std::ops::ControlFlow;

use forcemap::{Edit, Layout, Positions, Progress, Until};
use js_sys::{Array, Float32Array};
use wasm_bindgen::prelude::*;

use crate::plan::Settings;
use crate::slots::with_layout;
use crate::{name_of, within};

fn change(work: impl FnOnce(&mut Layout) -> forcemap::Result<()> + 'static) {
    with_layout(|layout| work(layout).map(|()| JsValue::UNDEFINED));
}

/// Advances by a frame. Gives the outcome's name, the iteration, the movement, and newer positions if
/// they are wanted and at hand.
#[wasm_bindgen]
pub fn frame(steps: f64, seconds: f64, wants_positions: bool) {
    with_layout(move |layout| {
        let outcome = name_of(layout.advance(within(Until::settled(), steps, seconds))?);
        let positions = if wants_positions { layout.poll_positions()? } else { None };
        let positions = positions.map(|own| Float32Array::from(own.as_slice()));
        let Progress { iteration, movement, .. } = layout.progress();
        Ok(Array::of4(
            &outcome.into(),
            &(iteration as f64).into(),
            &movement.into(),
            &positions.into(),
        ))
    });
}

/// Adds and removes nodes and edges. Edges are a source and a target, one after another.
#[wasm_bindgen]
pub fn edit(new_nodes: usize, new_edges: &[u32], weights: &[f32], nodes: &[u32], edges: &[u32]) {
    let mut edit = Edit::new().add_nodes(new_nodes);
    for (&[source, target], &weight) in new_edges.as_chunks().0.iter().zip(weights) {
        edit = edit.add_edge(source, target, weight);
    }
    for &[source, target] in edges.as_chunks().0 {
        edit = edit.remove_edge(source, target);
    }
    let edit = nodes.iter().copied().fold(edit, Edit::remove_node);
    change(|layout| layout.edit(edit));
}

/// Changes the model or its settings.
#[wasm_bindgen]
pub fn configure(settings: Settings) {
    change(|layout| layout.set_model(settings.0));
}

/// Puts a node at a point.
#[wasm_bindgen]
pub fn move_node(node: u32, point: Vec<f32>) {
    change(move |layout| layout.move_node(node, &point));
}

/// Puts every node somewhere new.
#[wasm_bindgen]
pub fn set_positions(coordinates: Vec<f32>) {
    change(|layout| layout.set_positions(Positions::new(layout.dimensions(), coordinates)?));
}

/// Holds a node where it is, or releases it.
#[wasm_bindgen]
pub fn set_fixed(node: u32, is_fixed: bool) {
    change(move |layout| layout.set_fixed(node, is_fixed));
}

/// Sets each node's radius.
#[wasm_bindgen]
pub fn set_sizes(sizes: Vec<f32>) {
    change(|layout| (0..).zip(sizes).try_for_each(|(node, size)| layout.set_size(node, size)));
}

/// Wakes all nodes.
#[wasm_bindgen]
pub fn reheat() {
    change(Layout::reheat);
}

/// Makes a given start suit the model.
#[wasm_bindgen]
pub fn refit() {
    change(|layout| layout.refit(None, |_| ControlFlow::Continue(())));
}

/// Gives the `GPUDevice` and the `GPUBuffer` of the positions, or an empty array on the CPU.
#[cfg(target_family = "wasm")]
#[wasm_bindgen]
pub fn handles() {
    with_layout(|layout| {
        let device = layout.gpu().and_then(|gpu| gpu.device().as_webgpu());
        let buffer = layout.position_buffer().and_then(|buffer| buffer.as_webgpu());
        Ok(device
            .zip(buffer)
            .map_or_else(Array::new, |(device, buffer)| Array::of2(device, buffer)))
    });
}
