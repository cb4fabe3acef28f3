//! The self-test catches a break of any pass.

use super::{Fault, software_gpu};
use crate::engine::solver::gpu::tests::self_test::{variant_of, with_options};
use crate::engine::solver::gpu::{self_test, source};
use crate::{Model, NeighborEmbedding};

/// A pass, some of its text, and what a driver might make of that.
type Break = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
const BREAKS: &[Break] = &[
    ("bounds", "Box(-point, point)", "Box(point, point)"),
    ("frame", "state.origin = low;", "state.origin = -low;"),
    ("morton", "(bits.x << 1u) | bits.y", "(bits.x << 1u)"),
    ("sort_count", "atomicAdd(&histogram", "atomicSub(&histogram"),
    ("sort_scan", "sum += count;", "sum -= count;"),
    ("sort_scatter", "sorted[start + rank] = key;", "sorted[start] = key;"),
    ("tree", "Span(u32(first), u32(last),", "Span(u32(first), u32(first) + 1u,"),
    ("leaves", "summary = merge(summary, copy_body(first + at));", "copy_body(first + at);"),
    ("pyramid", "summary = merge(summary, summaries[at]);", ""),
    ("cells", "\nwhole.mass,", "\n-whole.mass,"),
    ("far_field", "sum.value += source.field;", "sum.value -= source.field;"),
    ("far_field", "next = waiting;", ""),
    ("far_field", "sum.shear -= pulled", "sum.shear += pulled"),
    ("near_field", "sum += delta * (bodies", "sum -= delta * (bodies"),
    ("near_field", "sum += field_at(", "sum -= field_at("),
    ("kept_field", "whole - near_before", "whole + near_before"),
    ("kept_field", "far + near_now", "far - near_now"),
    ("hubs", "= pull(segments", "= -pull(segments"),
    ("forces", "attraction += pulls", "attraction -= pulls"),
    ("forces", "+ gravity(node)", "- gravity(node)"),
    ("forces", "factor *= effective_weight(entry);", "effective_weight(entry);"),
    ("forces", "factor *= own.size + other.size;", ""),
    ("forces", "factor /= nodes[", "factor *= nodes["),
    ("forces", "force += shake(", "force -= shake("),
    ("displace", "temperature -= params", "temperature += params"),
    ("displace", "select(KEPT_OVERSHOT,", "select(-KEPT_OVERSHOT,"),
    ("displace", "first_temperature, stored.temperature == 0.0", "0.0, stored.temperature == 0.0"),
    ("speed", "state.speed /= params.cooling;", ""),
    ("totals", "mass * length(force - before), mass", "mass * length(force + before), mass"),
    ("totals", "length(force + before) / 2.0", "length(force - before) / 2.0"),
    ("speed", "state.efficiency *= 0.7;", ""),
    ("speed", "min(goal, 1.5 * state.speed)", "1.5 * state.speed"),
    ("displace", "position + direction(heading)", "position - direction(heading)"),
    ("displace", "if is_free(nodes[node], params.holding_flags) {\nsums = add_moves(", "{ sums = add_moves("),
    ("finish", "state.movement = ", "state.movement = -"),
    ("completion", "ticket.completions++", "ticket.completions--"),
    ("completion", "ticket.confirmed +=", "ticket.confirmed -="),
    ("sample", "lengths[id.x] = distance", "lengths[id.x] = -distance"),
    ("renumber", "number - rank,", "number,"),
    ("renumber", "nodes[slot].tag = ", "_ = "),
];

#[test]
fn a_break_of_any_pass_is_caught() {
    let gpu = software_gpu();
    let assert_caught = |model: &Model, (pass, right, wrong): Break| {
        gpu.injector.set(Fault::Miscompiled(right, wrong));
        let error = self_test::pass(&gpu, variant_of(model.clone())).expect_err(right).to_string();
        // Text that no longer compiles would fail too, but for another reason.
        assert!(
            error.contains("in its self-test") || error.contains("did not run"),
            "{pass}: {error}"
        );
    };
    for shader in source::ALL {
        assert!(BREAKS.iter().any(|one| one.0 == shader.name), "{} is never broken", shader.name);
    }
    BREAKS.iter().for_each(|&one| assert_caught(&Model::default(), one));

    assert_caught(
        &with_options(),
        ("near_field", "select(apart, OVERLAP_PUSH,", "select(apart, -OVERLAP_PUSH,"),
    );
    assert_caught(&with_options(), ("displace", "distance * OVERLAP_SLOWDOWN", "distance"));
    let embedding = NeighborEmbedding::default().into();
    assert_caught(&embedding, ("far_field", "sum.value += source.field;", ""));
}
