// Chooses the cube that the Morton grid covers: the box of all nodes, cut back to the
// surroundings of most of them, so that a far island cannot squeeze the rest into one cell.
//
// uses: common/nodes.wgsl, common/reduce.wgsl, common/tiles.wgsl, 1_sort/box.wgsl
// from the host: Params, State, AXIS_BITS, DIMENSIONS, MAX_COORDINATE, REDUCE_LANES
// from the host: ROUND_END_READY

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> positions: array<Point>;
@group(0) @binding(2) var<storage, read> partials: array<Box>;
@group(0) @binding(3) var<storage, read_write> state: State;

const SAMPLES = 64u;
// This many of the samples are ignored at each end of each axis.
const TRIM = 3.0;
// The surroundings reach this many times the samples' width. The plane has bits to spare.
const MARGIN = select(2.0, 16.0, DIMENSIONS == 2u);

var<workgroup> samples: array<vec3f, SAMPLES>;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    var box = empty_box();
    for (var tile = lane; tile < tile_count(); tile += REDUCE_LANES) {
        box = unite(box, partials[tile]);
    }
    box = workgroup_box(lane, box);
    var low = -box.negated_low;
    var high = box.high;

    let own = positions[lane % SAMPLES * params.nodes / SAMPLES].position;
    if lane < SAMPLES {
        samples[lane] = own;
    }
    workgroupBarrier();
    var at_most = vec3f();
    var at_least = vec3f();
    for (var other = 0u; other < select(0u, SAMPLES, lane < SAMPLES); other++) {
        at_most += step(samples[other], own);
        at_least += step(own, samples[other]);
    }
    let nothing = vec3f(-MAX_COORDINATE);
    let core_low = -workgroup_max(lane, select(nothing, -own, at_most > vec3f(TRIM)));
    let core_high = workgroup_max(lane, select(nothing, own, at_least > vec3f(TRIM)));

    if lane == 0u {
        let margin = MARGIN * longest_side(core_low, core_high);
        if margin > 0.0 {
            low = max(low, core_low - margin);
            high = min(high, core_high + margin);
        }
        // After a round that failed, the passes idle until one that traverses the tree begins here.
        state.round_end = ROUND_END_READY;
        state.origin = low;
        state.scale = f32(1u << AXIS_BITS) / max(longest_side(low, high), 1e-15);
    }
}

fn longest_side(low: vec3f, high: vec3f) -> f32 {
    let sides = high - low;
    return max(sides.x, max(sides.y, sides.z));
}
