// The second half of the repulsion: one invocation sums it for one node, from what the traversal of
// its leaf found. That is the local expansion, the near bodies pair by pair (P2P), and now and
// then a cell by its quadrupole.
//
// The nodes of a leaf read the same bodies in the same order. One flat loop runs through all the
// ranges, so that no lane waits for another at the end of a range.
//
// uses: common/keys.wgsl, common/laws.wgsl, common/nodes.wgsl, 2_tree/cell.wgsl
// uses: 3_repulsion/expansion.wgsl, 3_repulsion/traversal.wgsl
// from the host: Params, COUNTED, LIST_LENGTH, LONGEST_LEAF, MAX_LOOP_ITERATIONS, REPULSION, REPULSION_GAP
// from the host: STRIDE, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> keys: array<Key>;
@group(0) @binding(2) var<storage, read> bodies: array<Body>;
@group(0) @binding(3) var<storage, read> sizes: array<f32>;
@group(0) @binding(4) var<storage, read> cells: array<Cell>;
@group(0) @binding(5) var<storage, read> traversals: array<Traversal>;
@group(0) @binding(6) var<storage, read> expansions: array<Expansion>;
// For each slot, the repulsion over its mass and the strength.
@group(0) @binding(7) var<storage, read_write> field: array<Force>;
@group(0) @binding(8) var<storage, read_write> loop_counts: array<LoopCounts>;

// How often the two loops run. The buffer of these is for the benchmark alone.
struct LoopCounts {
    @align(16) pairs: u32,
    listed_cells: u32,
}

// The last two leaves that a traversal lists may take it past its budget.
const MOST_PAIRS = MAX_LOOP_ITERATIONS + 2u * LONGEST_LEAF;

// Only the law for discs has a buffer of sizes.
fn size_of(body: u32) -> f32 {
    if REPULSION == REPULSION_GAP {
        return sizes[body];
    }
    return 0.0;
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.nodes {
        return;
    }
    // A body is in the leaf of the sample before it, or in that of the sample after it.
    let leaf = id.x / STRIDE + u32(id.x >= traversals[id.x / STRIDE].end);
    let traversal = &traversals[leaf];
    let part = traversal.part;
    if part == NO_PART {
        return;
    }
    let point = position_of(id.x);
    let size = size_of(id.x);
    let counts = LoopCounts(min(traversal.pairs, MOST_PAIRS), min(traversal.listed_cells, LIST_LENGTH));

    var sum = vec3f();
    var range = Range();
    var ranges = 0u;
    for (var pair = 0u; pair < counts.pairs; pair++) {
        if range.first == range.end {
            range = unpack_range(traversal.list[ranges]);
            ranges++;
        }
        let delta = point - position_of(range.first);
        sum += delta * (bodies[range.first].mass * repulsion_factor(softened(dot(delta, delta)), size + size_of(range.first)));
        range.first++;
    }
    for (var listed = 1u; listed <= counts.listed_cells; listed++) {
        let cell = traversal.list[LIST_LENGTH - listed];
        sum += source_at(cell, point - centre_of(cell), size).field;
    }
    sum += field_at(expansions[leaf], point, size);

    let node = node_of(keys[id.x]);
    if part == LATER_PART {
        sum += field[node].vector;
    }
    field[node] = Force(sum, f32(traversal.cursor != NOWHERE));
    if COUNTED != 0u {
        loop_counts[id.x] = counts;
    }
}
