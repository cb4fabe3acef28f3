//! The trial of a device catches a break of any pass.

use super::{Fault, software_gpu};
use crate::solver::gpu::tests::trial::{try_model, with_options};
use crate::solver::gpu::{source, tuning};
use crate::{Model, NeighborEmbedding, Spring, YifanHu};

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
    ("regions", "        whole.mass,", "        -whole.mass,"),
    ("far_field", "sum.value += source.field;", "sum.value -= source.field;"),
    ("far_field", "next = waiting;", ""),
    ("far_field", "sum.shear -= pulled", "sum.shear += pulled"),
    ("near_field", "sum += delta * (bodies", "sum -= delta * (bodies"),
    ("near_field", "sum += field_at(", "sum -= field_at("),
    ("kept_field", " - push(before[lane]", " + push(before[lane]"),
    ("kept_field", "field[node].vector += change", "field[node].vector -= change"),
    ("hubs", "= pull(segments", "= -pull(segments"),
    ("forces", "attraction += pulls", "attraction -= pulls"),
    ("forces", "+ gravity(node)", "- gravity(node)"),
    ("forces", "factor *= effective_weight(entry);", "effective_weight(entry);"),
    ("totals", "mass * length(force - before), mass", "mass * length(force + before), mass"),
    ("totals", "length(force + before) / 2.0", "length(force - before) / 2.0"),
    ("speed", "state.efficiency *= 0.7;", ""),
    ("speed", "min(goal, 1.5 * state.speed)", "1.5 * state.speed"),
    ("displace", "old.position + direction(heading)", "old.position - direction(heading)"),
    ("displace", "if is_free(nodes[node]) {\n            sums = add_moves(", "{ sums = add_moves("),
    ("finish", "state.movement = ", "state.movement = -"),
    ("receipt", "ticket.receipts +=", "ticket.receipts -="),
    ("sample", "lengths[id.x] = distance", "lengths[id.x] = -distance"),
];

#[test]
fn a_break_of_any_pass_is_caught() {
    let gpu = software_gpu();
    let assert_caught = |model: &Model, (pass, right, wrong): Break| {
        gpu.injector.set(Fault::Miscompiled(right, wrong));
        let error = try_model(&gpu, model, 2, tuning::LONG_LIST).expect_err(right).to_string();
        // Text that no longer compiles would fail too, but for another reason.
        assert!(error.contains("in a trial") || error.contains("did not run"), "{pass}: {error}");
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
    assert_caught(&with_options(), ("forces", "factor /= nodes[", "factor *= nodes["));
    assert_caught(&Spring::default().into(), ("forces", "force += shake(", "force -= shake("));
    assert_caught(
        &Spring::default().into(),
        ("displace", "temperature -= params", "temperature += params"),
    );
    assert_caught(&YifanHu::default().into(), ("speed", "state.speed /= params.cooling;", ""));
    let embedding = NeighborEmbedding::default().into();
    assert_caught(&embedding, ("displace", "select(KEPT_OVERSHOT,", "select(-KEPT_OVERSHOT,"));
    assert_caught(&embedding, ("far_field", "sum.value += source.field;", ""));
}
