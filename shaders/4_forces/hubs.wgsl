// Sums the rest of each long row, one invocation for each segment after the first.
//
// uses: common/nodes.wgsl, 4_forces/attraction.wgsl
// from the host: Params, State, Node, ROUND_END_READY, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> points: array<Point>;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
// Twice the neighbour's slot, and one more if the edge points there.
@group(0) @binding(3) var<storage, read> links: array<u32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;
@group(0) @binding(5) var<storage, read> segments: array<Segment>;
@group(0) @binding(6) var<storage, read_write> pulls: array<vec3f>;
@group(0) @binding(7) var<uniform> state: State;

// A part of the room that a node's row has. After an edit, the row may end before it.
struct Segment {
    @align(8) node: u32,
    index: u32,
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.segments || state.round_end != ROUND_END_READY {
        return;
    }
    let index = segments[id.x].index;
    if index <= last_segment(segments[id.x].node) {
        pulls[place_of_pull(segments[id.x].node, index)] = pull(segments[id.x].node, index);
    }
}
