// Copies each node's position to its slot, and gives it its sort key. Nodes outside the frame take the nearest cell.
//
// uses: common/keys.wgsl, common/nodes.wgsl, common/slots.wgsl
// from the host: Params, State, Node, AXIS_BITS, DIMENSIONS, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> positions: array<Point>;
@group(0) @binding(3) var<storage, read> nodes: array<Node>;
@group(0) @binding(4) var<storage, read_write> points: array<Point>;
@group(0) @binding(5) var<storage, read_write> unsorted_keys: array<Key>;

// Interleaves two numbers of 16 bits.
fn interleave_two(cell: vec2u) -> u32 {
    var bits = (cell | (cell << vec2u(8u))) & vec2u(0x00ff00ffu);
    bits = (bits | (bits << vec2u(4u))) & vec2u(0x0f0f0f0fu);
    bits = (bits | (bits << vec2u(2u))) & vec2u(0x33333333u);
    bits = (bits | (bits << vec2u(1u))) & vec2u(0x55555555u);
    return (bits.x << 1u) | bits.y;
}

// Interleaves three numbers of 10 bits.
fn interleave_three(cell: vec3u) -> u32 {
    var bits = (cell | (cell << vec3u(16u))) & vec3u(0x030000ffu);
    bits = (bits | (bits << vec3u(8u))) & vec3u(0x0300f00fu);
    bits = (bits | (bits << vec3u(4u))) & vec3u(0x030c30c3u);
    bits = (bits | (bits << vec3u(2u))) & vec3u(0x09249249u);
    return (bits.x << 2u) | (bits.y << 1u) | bits.z;
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let node = id.x;
    if node >= params.nodes {
        return;
    }
    let point = point_for(node);
    points[node] = point;
    let place = (point.position - state.origin) * state.scale;
    let cell = vec3u(clamp(place, vec3f(), vec3f(f32((1u << AXIS_BITS) - 1u))));
    if DIMENSIONS == 2u {
        let fine = interleave_two(cell.xy & vec2u(15u));
        unsorted_keys[node] = Key(interleave_two(cell.xy >> vec2u(4u)), (fine << 24u) | node);
    } else {
        let fine = interleave_three(cell & vec3u(7u));
        unsorted_keys[node] = Key((interleave_three(cell >> vec3u(3u)) << 2u) | (fine >> 7u), (fine << 25u) | node);
    }
}
