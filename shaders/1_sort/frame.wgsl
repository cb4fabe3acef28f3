// Chooses the cube that the Morton grid covers: the box of all nodes, cut back to the
// surroundings of most of them, so that a far island cannot squeeze the rest into one cell.
//
// uses: common/reduce.wgsl
// from the host: Params, State, AXIS_BITS, DIMENSIONS, MAX_COORDINATE, REDUCE_LANES

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> positions: array<vec4f>;
@group(0) @binding(2) var<storage, read> partials: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> state: State;

const SAMPLES = 64u;
// So many of the samples are ignored at each end of each axis.
const TRIM = 3.0;
// The surroundings reach this many times the samples' width. The plane has bits to spare.
const MARGIN = select(2.0, 16.0, DIMENSIONS == 2u);

var<workgroup> samples: array<vec4f, SAMPLES>;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    let nothing = vec4f(-MAX_COORDINATE);
    var below = nothing;
    var above = nothing;
    for (var tile = lane; tile < params.tiles; tile += REDUCE_LANES) {
        below = max(below, partials[2u * tile]);
        above = max(above, partials[2u * tile + 1u]);
    }
    var low = -workgroup_max(lane, below).xyz;
    var high = workgroup_max(lane, above).xyz;

    let own = positions[lane % SAMPLES * params.nodes / SAMPLES];
    if lane < SAMPLES {
        samples[lane] = own;
    }
    workgroupBarrier();
    var at_most = vec4f();
    var at_least = vec4f();
    for (var other = 0u; other < select(0u, SAMPLES, lane < SAMPLES); other++) {
        at_most += step(samples[other], own);
        at_least += step(own, samples[other]);
    }
    let core_low = -workgroup_max(lane, select(nothing, -own, at_most > vec4f(TRIM))).xyz;
    let core_high = workgroup_max(lane, select(nothing, own, at_least > vec4f(TRIM))).xyz;

    if lane == 0u {
        let margin = MARGIN * longest_side(core_low, core_high);
        if margin > 0.0 {
            low = max(low, core_low - margin);
            high = min(high, core_high + margin);
        }
        state.origin = low;
        state.scale = f32(1u << AXIS_BITS) / max(longest_side(low, high), 1e-15);
    }
}

fn longest_side(low: vec3f, high: vec3f) -> f32 {
    let sides = high - low;
    return max(sides.x, max(sides.y, sides.z));
}
