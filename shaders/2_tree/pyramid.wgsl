// Adds one level to a pyramid of summaries, each entry merging FAN entries of the level below.
// Any run of leaves can then be summarized from a few entries, without climbing the tree.
//
// uses: 2_tree/summary.wgsl
// from the host: FAN, NARROW

// A level's place among the summaries. The next level follows it.
struct Level {
    @align(8) first: u32,
    count: u32,
}

@group(0) @binding(0) var<uniform> below: Level;
@group(0) @binding(1) var<storage, read_write> summaries: array<Summary>;

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first = below.first + id.x * FAN;
    let level = below.first + below.count;
    if first >= level {
        return;
    }
    var summary = summaries[first];
    for (var at = first + 1u; at < min(first + FAN, level); at++) {
        summary = merge(summary, summaries[at]);
    }
    summaries[level + id.x] = summary;
}
