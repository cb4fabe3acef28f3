// Builds the binary radix tree over the leaves' sample keys, every cell by itself
// (Karras, "Maximizing parallelism in the construction of BVHs, octrees, and k-d trees", 2012).
//
// Invocation `i` finds the inner cell that has leaf `i` at one of its ends. The cell that is
// split between leaves `s` and `s + 1` has its children at `2s` and `2s + 1`.
//
// uses: common/keys.wgsl, 2_tree/cell.wgsl
// from the host: Params, NARROW, STRIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> keys: array<Key>;
@group(0) @binding(2) var<storage, read_write> spans: array<Span>;

// Keys have 24 bits for a slot, so no two leaves are further apart.
const LONGEST_JUMP = 1i << 24u;

fn sample_of(leaf: i32) -> Key {
    return keys[min(u32(leaf) * STRIDE, params.nodes - 1u)];
}

// How many leading bits a key shares with a leaf's sample, or -1 if there is no such leaf.
fn common_prefix(key: Key, leaf: i32) -> i32 {
    if leaf < 0 || leaf >= i32(params.leaves) {
        return -1;
    }
    return common_bits(key, sample_of(leaf));
}

// 1 if inner cell `leaf` starts at that leaf, and -1 if it ends there.
fn heading(leaf: i32) -> i32 {
    let key = sample_of(leaf);
    return select(-1, 1, common_prefix(key, leaf + 1) > common_prefix(key, leaf - 1));
}

// The furthest leaf from `leaf`, going by `step`, that shares more than `bits` bits with it.
fn furthest(leaf: i32, step: i32, bits: i32) -> i32 {
    let key = sample_of(leaf);
    var jump = 1;
    while jump < LONGEST_JUMP && common_prefix(key, leaf + jump * step) > bits {
        jump *= 2;
    }
    var reached = leaf + jump / 2 * step;
    for (jump /= 4; jump > 0; jump /= 2) {
        if common_prefix(key, reached + jump * step) > bits {
            reached += jump * step;
        }
    }
    return reached;
}

// Where the child is stored that ends with this leaf.
fn child_ending_at(leaf: u32) -> u32 {
    return 2u * leaf;
}

// Where the child is stored that starts with this leaf. For the first leaf, that is the root.
fn child_starting_at(leaf: u32) -> u32 {
    return select(2u * leaf - 1u, root_of(params.leaves), leaf == 0u);
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.leaves {
        return;
    }
    let leaf = i32(id.x);
    let step = heading(leaf);
    // The inner cell takes one of the leaf's two places, and the leaf's own cell the other.
    let starting = child_starting_at(id.x);
    let ending = child_ending_at(id.x);
    spans[select(starting, ending, step == 1)] = Span(id.x, id.x, NOWHERE);
    if id.x + 1u == params.leaves {
        return;
    }
    let other_end = furthest(leaf, step, common_prefix(sample_of(leaf), leaf - step));
    let first = min(leaf, other_end);
    let last = max(leaf, other_end);
    let split = furthest(first, 1, common_prefix(sample_of(first), last));
    spans[select(ending, starting, step == 1)] = Span(u32(first), u32(last), child_ending_at(u32(split)));
}
