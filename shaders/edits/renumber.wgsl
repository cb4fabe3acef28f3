// Closes the ranks after nodes have been removed. Those take the last numbers, and keep their slots.
//
// uses: common/nodes.wgsl
// from the host: Params, Node, WIDE

@group(0) @binding(0) var<uniform> params: Params;
// In ascending order.
@group(0) @binding(1) var<storage, read> removed: array<u32>;
// A copy of `positions`.
@group(0) @binding(2) var<storage, read> points: array<Point>;
@group(0) @binding(3) var<storage, read_write> positions: array<Point>;
@group(0) @binding(4) var<storage, read_write> nodes: array<Node>;

// How many removed nodes come before this one, by a binary search over 24 bits.
fn rank_of(number: u32) -> u32 {
    var rank = 0u;
    for (var step = 1u << 23u; step > 0u; step >>= 1u) {
        if rank + step <= arrayLength(&removed) && removed[rank + step - 1u] < number {
            rank += step;
        }
    }
    return rank;
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let slot = id.x;
    if slot >= params.nodes {
        return;
    }
    let number = number_of(nodes[slot]);
    let rank = rank_of(number);
    let is_removed = rank < arrayLength(&removed) && removed[rank] == number;
    let later = select(number - rank, params.nodes - arrayLength(&removed) + rank, is_removed);
    positions[later] = points[number];
    nodes[slot].tag = (later << 2u) | (nodes[slot].tag & 3u);
}
