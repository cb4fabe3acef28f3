// Cuts the sorted nodes into leaves, copies them into that order, and summarizes each leaf.
//
// Every STRIDE-th key is a sample, and each leaf holds one sample. Between two samples the cut
// falls on the border of the largest Morton cell. So leaves follow the cells, and yet their
// number is known beforehand.
//
// uses: common/keys.wgsl, common/nodes.wgsl, 2_tree/cell.wgsl, 2_tree/summary.wgsl
// from the host: Params, Node, LONGEST_LEAF, NARROW, REPULSION, REPULSION_GAP, STRIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> keys: array<Key>;
@group(0) @binding(2) var<storage, read> points: array<Point>;
@group(0) @binding(3) var<storage, read> nodes: array<Node>;
@group(0) @binding(4) var<storage, read_write> bodies: array<Body>;
@group(0) @binding(5) var<storage, read_write> sizes: array<f32>;
@group(0) @binding(6) var<storage, read_write> summaries: array<Summary>;

fn start_of(leaf: u32) -> u32 {
    if leaf == 0u || leaf == params.leaves {
        return min(leaf * STRIDE, params.nodes);
    }
    let sample = (leaf - 1u) * STRIDE;
    let key = keys[sample];
    var gap = min(STRIDE, params.nodes - 1u - sample);
    let bits = common_bits(key, keys[sample + gap]);
    while gap > 1u && common_bits(key, keys[sample + gap - 1u]) == bits {
        gap--;
    }
    return sample + gap;
}

fn copy_body(at: u32) -> Summary {
    let node = node_of(keys[at]);
    let point = points[node].position;
    let mass = nodes[node].mass;
    let size = select(0.0, points[node].size, REPULSION == REPULSION_GAP);
    bodies[at] = Body(point, mass);
    if REPULSION == REPULSION_GAP {
        sizes[at] = size;
    }
    return Summary(point, mass, vec3f(), size, vec3f(), size, point, at, point, at + 1u);
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leaf = id.x;
    if leaf >= params.leaves {
        return;
    }
    let first = start_of(leaf);
    let count = min(start_of(leaf + 1u) - first, LONGEST_LEAF);
    var summary = copy_body(first);
    for (var at = 1u; at < count; at++) {
        summary = merge(summary, copy_body(first + at));
    }
    summaries[leaf] = summary;
}
