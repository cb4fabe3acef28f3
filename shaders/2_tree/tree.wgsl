// Builds the binary radix tree over the leaves' sample keys, every region by itself
// (Karras, "Maximizing parallelism in the construction of BVHs, octrees, and k-d trees", 2012).
//
// Inner region `i` has leaf `i` at one of its ends, and region 0 is the root. The leaves' own
// regions follow the inner ones.
//
// uses: common/keys.wgsl, 2_tree/region.wgsl
// from the host: Params, NARROW, STRIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> keys: array<Key>;
@group(0) @binding(2) var<storage, read_write> spans: array<Span>;

fn sample_of(leaf: i32) -> Key {
    return keys[min(u32(leaf) * STRIDE, params.nodes - 1u)];
}

// How many leading bits a key shares with a leaf's sample, or -1 if there is no such leaf.
fn kinship(key: Key, leaf: i32) -> i32 {
    if leaf < 0 || leaf >= i32(params.leaves) {
        return -1;
    }
    return common_bits(key, sample_of(leaf));
}

// 1 if inner region `leaf` starts at that leaf, and -1 if it ends there.
fn heading(leaf: i32) -> i32 {
    let key = sample_of(leaf);
    return select(-1, 1, kinship(key, leaf + 1) > kinship(key, leaf - 1));
}

// The furthest leaf from `leaf`, going by `step`, that shares more than `bits` bits with it.
fn furthest(leaf: i32, step: i32, bits: i32) -> i32 {
    let key = sample_of(leaf);
    var jump = 1;
    while kinship(key, leaf + jump * step) > bits {
        jump *= 2;
    }
    var reached = leaf + jump / 2 * step;
    for (jump /= 4; jump > 0; jump /= 2) {
        if kinship(key, reached + jump * step) > bits {
            reached += jump * step;
        }
    }
    return reached;
}

fn region_of_leaf(leaf: i32) -> u32 {
    return params.leaves - 1u + u32(leaf);
}

// The largest region that starts just after a leaf.
fn region_after(leaf: i32) -> u32 {
    if u32(leaf) + 1u == params.leaves {
        return DONE;
    }
    return select(region_of_leaf(leaf + 1), u32(leaf + 1), heading(leaf + 1) == 1);
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.leaves {
        return;
    }
    let leaf = i32(id.x);
    spans[region_of_leaf(leaf)] = Span(id.x, id.x, 0u, region_after(leaf));
    if id.x + 1u == params.leaves {
        return;
    }
    let step = heading(leaf);
    let other_end = furthest(leaf, step, kinship(sample_of(leaf), leaf - step));
    let first = min(leaf, other_end);
    let last = max(leaf, other_end);
    let split = furthest(first, 1, kinship(sample_of(first), last));
    let left_child = select(u32(split), region_of_leaf(split), split == first);
    spans[leaf] = Span(u32(first), u32(last), left_child, region_after(last));
}
