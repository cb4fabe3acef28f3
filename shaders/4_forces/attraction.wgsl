// The pull of a node's edges, gathered from its row.
//
// uses: common/laws.wgsl
// from the host: LONGEST_SEGMENT, REPULSION, REPULSION_GAP, WEIGHTING_BY_DEGREE, WEIGHTING_STORED
// expects of its user: `params`, `points`, `nodes`, `links`, `weights`

// Far past any force that a step accepts, and short of infinity.
const MAX_WEIGHT_EXPONENT = 100.0;

fn effective_weight(entry: u32) -> f32 {
    var weight = weights[entry];
    if params.invert_weights != 0u {
        weight = select(0.0, 1.0 / max(weight, 1e-37), weight > 0.0);
    }
    // Division is inexact here, so the lowest weight must not be left a hair above zero.
    if weight <= params.weight_lowest * 1.000001 {
        return 0.0;
    }
    weight = (weight - params.weight_lowest) / params.weight_span;
    if params.weight_power == 1.0 {
        return weight;
    }
    return exp2(min(params.weight_power * log2(max(weight, 1e-37)), MAX_WEIGHT_EXPONENT));
}

// The pull of the segment of a node's row that has this index. The row must reach that far.
fn pull(node: u32, index: u32) -> vec3f {
    let own = points[node];
    let skipped = index * params.segment_length;
    let first = nodes[node].first_link + skipped;
    let end = first + min(min(params.segment_length, LONGEST_SEGMENT), nodes[node].degree - skipped);
    var sum = vec3f();
    for (var entry = first; entry < end; entry++) {
        let link = links[entry];
        let other = points[link >> 1u];
        let delta = other.position - own.position;
        let d = length(delta) - select(0.0, own.size + other.size, REPULSION == REPULSION_GAP);
        var factor = attraction_factor(d / params.attraction_length);
        if params.weighting == WEIGHTING_STORED {
            factor *= effective_weight(entry);
        } else if params.weighting == WEIGHTING_BY_DEGREE {
            factor *= own.size + other.size;
        }
        if params.dissuade_hubs != 0u {
            factor /= nodes[select(link >> 1u, node, (link & 1u) == 1u)].mass;
        }
        sum += delta * factor;
    }
    return sum;
}

// The place in `pulls` of a segment after the first. No two of those begin within one segment's length.
fn place_of_pull(node: u32, index: u32) -> u32 {
    return nodes[node].first_link / params.segment_length + index;
}

// The index of the last segment of a node's row.
fn last_segment(node: u32) -> u32 {
    return (max(nodes[node].degree, 1u) - 1u) / params.segment_length;
}
