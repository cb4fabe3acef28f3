// The first half of the repulsion: one invocation walks the tree for one leaf. It needs no stack,
// since each region names the one that follows its subtree.
//
// Regions that are far from the whole leaf go into its local expansion, once for all its nodes.
// The rest go onto its near list. Every trip of the loop visits one region, so neighbouring
// invocations stay in step. A walk stops when its budget is spent or its list is full, and a later
// dispatch takes it up again.
//
// uses: common/arithmetic.wgsl, 2_tree/region.wgsl, 2_tree/summary.wgsl
// uses: 3_repulsion/expansion.wgsl, 3_repulsion/walk.wgsl
// from the host: Params, State, COUNTED, EXPANSION_SHARE, LIST_LENGTH, NARROW, REPULSION
// from the host: REPULSION_GAP

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> bodies: array<Body>;
@group(0) @binding(3) var<storage, read> summaries: array<Summary>;
@group(0) @binding(4) var<storage, read> regions: array<Region>;
@group(0) @binding(5) var<storage, read_write> walks: array<Walk>;
@group(0) @binding(6) var<storage, read_write> expansions: array<Expansion>;
// For the benchmark alone: the trips of the outer and inner loop, and the regions expanded.
@group(0) @binding(7) var<storage, read_write> trips: array<vec4u>;

// An expansion is only of first order in a node's size, so a size counts as this much radius.
const RADIUS_PER_SIZE = 4.0;
// A leaf is sparse beside a region whose reach is this share of its radius.
const SPARSE = 0.125;
// A leaf is heavy from this many times the mean.
const HEAVY = 2.0;

// A node's force, and so its error, grows with its mass. So a heavy leaf gets a narrower ratio.
fn opening_ratio(leaf_mass: f32) -> f32 {
    let heavy = HEAVY * regions[0].mass / f32(params.leaves);
    return params.opening_ratio * max(sqrt(sqrt(share(heavy, max(leaf_mass, heavy)))), params.least_opening_share);
}

// The opening criterion, for something of this reach at this offset.
fn is_far(reach: f32, offset: vec3f, ratio: f32) -> bool {
    return reach * reach <= ratio * ratio * dot(offset, offset);
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.leaves {
        return;
    }
    let walk = &walks[id.x];
    let stamp = params.epoch + state.iteration;
    let is_resumed = walk.stamp == stamp;
    var cursor = select(0u, walk.cursor, is_resumed);
    if cursor == DONE {
        walk.part = NO_PART;
        return;
    }
    let own = summaries[id.x];
    let largest = select(0.0, own.max_size, REPULSION == REPULSION_GAP);
    let ratio = opening_ratio(own.mass);
    var series = Expansion();
    series.centre = flat(own.low + own.high) / 2.0;
    series.radius = length(flat(own.high - own.low)) / 2.0 + RADIUS_PER_SIZE * largest;
    series.size = own.mean_size;

    var range = vec2u(DONE);
    var ranges = 0u;
    var listed_regions = 0u;
    var pairs = 0u;
    var work = 0u;
    var counts = vec4u();
    while cursor != DONE && work < params.walk_budget && ranges + listed_regions < LIST_LENGTH {
        let region = &regions[cursor];
        let centre = centre_of(cursor);
        let reach = region.reach + largest;
        var is_apart = is_far(reach, flat(centre - clamp(centre, own.low, own.high)), ratio);
        if !is_apart && reach < SPARSE * series.radius {
            // The box of a sparse leaf can hold whole clusters that are far from all its nodes.
            is_apart = true;
            for (var body = own.first; body < own.end; body++) {
                is_apart &= is_far(reach, position_of(body) - centre, ratio);
                work += 2u;
                counts.y++;
            }
        }
        var next = region.next;
        // A place on the list, and what goes there.
        var entry = vec2u(DONE);
        let children = vec2u(region.first, region.end);
        // The expansion errs most for a heavy region, as the quadrupole does.
        let leaf_reach = series.radius / (EXPANSION_SHARE * opening_share(region.mass, params.light_mass, params.least_opening_share));
        if is_apart && is_far(leaf_reach, series.centre - centre, ratio) {
            series = with_source(series, source_at(cursor, series.centre - centre, series.size));
            counts.z++;
        } else if is_apart && children.y == 0u && reach < series.radius {
            // It is the leaf that is too large, so opening the region would not help.
            listed_regions++;
            entry = vec2u(LIST_LENGTH - listed_regions, cursor);
        } else if children.y == 0u {
            next = children.x;
        } else {
            let joins = children.x == range.y && children.y - range.x <= LONGEST_RANGE;
            range = vec2u(select(children.x, range.x, joins), children.y);
            ranges += u32(!joins);
            entry = vec2u(ranges - 1u, pack_range(Range(range.x, range.y)));
            pairs += children.y - children.x;
            work += children.y - children.x;
        }
        if entry.x != DONE {
            walk.list[entry.x] = entry.y;
        }
        cursor = next;
        work++;
        counts.x++;
    }

    expansions[id.x] = series;
    walk.stamp = stamp;
    walk.cursor = cursor;
    walk.part = select(FIRST_PART, LATER_PART, is_resumed);
    walk.end = own.end;
    walk.pairs = pairs;
    walk.listed_regions = listed_regions;
    if COUNTED != 0u {
        trips[id.x] = counts;
    }
}
