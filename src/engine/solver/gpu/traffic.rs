//! The least that each pass has to move in a step, which the benchmark holds against a device's
//! [`Ceilings`](super::Ceilings). What a pass reads again, as a traversal does the tree, counts once.

use super::buffers::Needs;
use super::counts::{Counts, traversal_bytes};
use super::order::Order;
use super::tuning::{DIGITS, RADIX};
use super::types::{CELL_BYTES, EXPANSION_BYTES, SPAN_BYTES, SUMMARY_BYTES};
use crate::engine::system::System;

/// The bytes that a pass moves in order, and the places that it touches out of order.
pub fn traffic(pass: &str, counts: &Counts, order: &Order, system: System<'_>) -> [u64; 2] {
    const KEY: u64 = 8;
    const VECTOR: u64 = 16;
    let [nodes, leaves, cells, digits] =
        [counts.nodes, counts.leaves, counts.cells(), DIGITS].map(u64::from);
    let histograms = 4 * u64::from(RADIX * counts.tiles);
    let summaries =
        SUMMARY_BYTES * counts.levels().map(|[_, length]| u64::from(length)).sum::<u64>();
    let traversals = leaves * (traversal_bytes(counts.list_length) + EXPANSION_BYTES);
    let needs = Needs::of(system);
    let link = if needs.weights { 8 } else { 4 };
    let in_hubs = || -> u64 {
        order.degrees().map(|degree| u64::from(degree.saturating_sub(counts.segment_length))).sum()
    };
    let gather = |links: u64, bytes: u64| [link * links + bytes, links];
    match pass {
        "bounds" => [nodes * VECTOR, 0],
        "morton" => [nodes * (2 * VECTOR + KEY), nodes],
        "sort_count" => [digits * (nodes * KEY + histograms), 0],
        "sort_scan" => [digits * 2 * histograms, 0],
        "sort_scatter" => [digits * (2 * nodes * KEY + histograms), 0],
        "tree" => [leaves * KEY + cells * SPAN_BYTES, 0],
        "leaves" => [nodes * (KEY + VECTOR) + leaves * SUMMARY_BYTES, 2 * nodes],
        "pyramid" => [summaries, 0],
        "cells" => [summaries + cells * (SPAN_BYTES + CELL_BYTES), 0],
        "far_field" => [leaves * SUMMARY_BYTES + cells * CELL_BYTES + traversals, 0],
        "near_field" => [nodes * (KEY + VECTOR) + traversals, nodes],
        "kept_field" => [nodes * KEY, 4 * nodes],
        "hubs" => gather(in_hubs(), u64::from(counts.segments) * VECTOR),
        "forces" => gather(u64::from(counts.links) - in_hubs(), nodes * 4 * VECTOR),
        "totals" => [nodes * 3 * VECTOR, 0],
        "displace" => [nodes * VECTOR * if needs.heats { 7 } else { 5 }, nodes],
        // The passes of one workgroup.
        _ => [0, 0],
    }
}
