// The first half of the repulsion: one invocation walks the tree for one leaf.
//
// Regions that are far from the whole leaf go into its local expansion, once for all its nodes.
// The rest go onto its near list. Every trip of the loop visits two siblings, so neighbouring
// invocations stay in step, and each waits for memory only once for every region that it opens.
// A walk stops when its budget is spent or its list is full, and a later dispatch takes it up again.
//
// uses: common/arithmetic.wgsl, 2_tree/region.wgsl, 2_tree/summary.wgsl
// uses: 3_repulsion/expansion.wgsl, 3_repulsion/walk.wgsl
// from the host: Params, State, COUNTED, EXPANSION_SHARE, LIST_LENGTH, LONGEST_LEAF, MAX_TRIPS
// from the host: NARROW, REPULSION, REPULSION_GAP

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> bodies: array<Body>;
@group(0) @binding(3) var<storage, read> summaries: array<Summary>;
@group(0) @binding(4) var<storage, read> regions: array<Region>;
@group(0) @binding(5) var<storage, read_write> walks: array<Walk>;
@group(0) @binding(6) var<storage, read_write> expansions: array<Expansion>;
// A stack for each leaf, of the siblings that its walk has yet to visit. Stacks are interleaved.
@group(0) @binding(7) var<storage, read_write> pending: array<u32>;
@group(0) @binding(8) var<storage, read_write> trips: array<Trips>;

// For the benchmark alone. Unless COUNTED, nothing reads them, so they are compiled away.
struct Trips {
    @align(16) visits: u32,
    body_checks: u32,
    expanded_regions: u32,
}

// An expansion is only of first order in a node's size, so a size counts as this much radius.
const RADIUS_PER_SIZE = 4.0;
// A leaf is sparse beside a region whose reach is this share of its radius.
const SPARSE = 0.125;
// A leaf is heavy from this many times the mean.
const HEAVY = 2.0;

// What the walk needs to know of its leaf.
struct Leaf {
    index: u32,
    bodies: Range,
    low: vec3f,
    high: vec3f,
    largest_size: f32,
    ratio: f32,
}

// What decides whether a region is opened.
struct Outline {
    index: u32,
    centre: vec3f,
    reach: f32,
    mass: f32,
    bodies: Range,
    children: u32,
}

// How far the near list is filled.
struct Filling {
    ranges: u32,
    last_range: Range,
    pairs: u32,
    regions: u32,
}

// What this invocation has found so far, and how much of its budget that took.
var<private> expansion: Expansion;
var<private> near: Filling;
var<private> depth: u32;
var<private> work: u32;
var<private> counted: Trips;

fn count_in_leaf(range: Range) -> u32 {
    return min(range.end - range.first, LONGEST_LEAF);
}

// A node's force, and so its error, grows with its mass. So a heavy leaf gets a narrower ratio.
fn opening_ratio(leaf_mass: f32) -> f32 {
    let heavy = HEAVY * regions[root_of(params.leaves)].mass / f32(params.leaves);
    return params.opening_ratio * max(sqrt(sqrt(share(heavy, max(leaf_mass, heavy)))), params.least_opening_share);
}

// The opening criterion, for something of this reach at this offset.
fn is_far(reach: f32, offset: vec3f, ratio: f32) -> bool {
    return reach * reach <= ratio * ratio * dot(offset, offset);
}

// Whether a region is far from every node of the leaf.
fn is_far_from_nodes(leaf: Leaf, centre: vec3f, reach: f32) -> bool {
    var is_apart = is_far(reach, flat(centre - clamp(centre, leaf.low, leaf.high)), leaf.ratio);
    if !is_apart && reach < SPARSE * expansion.radius {
        // The box of a sparse leaf can hold whole clusters that are far from all its nodes.
        is_apart = true;
        for (var body = 0u; body < count_in_leaf(leaf.bodies); body++) {
            is_apart &= is_far(reach, position_of(leaf.bodies.first + body) - centre, leaf.ratio);
            work += 2u;
            counted.body_checks++;
        }
    }
    return is_apart;
}

// Whether the leaf is small enough, seen from a region, for its expansion to hold. That errs most
// for a heavy region, as the quadrupole does.
fn can_expand(leaf: Leaf, centre: vec3f, mass: f32) -> bool {
    let allowed = EXPANSION_SHARE * opening_share(mass, params.light_mass, params.least_opening_share);
    return is_far(expansion.radius / allowed, expansion.centre - centre, leaf.ratio);
}

fn expand(region: u32, centre: vec3f) {
    expansion = with_source(expansion, source_at(region, expansion.centre - centre, expansion.size));
    counted.expanded_regions++;
}

fn list_region(leaf: Leaf, region: u32) {
    near.regions++;
    walks[leaf.index].list[LIST_LENGTH - near.regions] = region;
}

// Bodies that adjoin the last range lengthen it, which keeps the list short.
fn list_bodies(leaf: Leaf, range: Range) {
    let last = near.last_range;
    let both = Range(min(last.first, range.first), max(last.end, range.end));
    let adjoins = range.first == last.end || range.end == last.first;
    let joins = near.ranges > 0u && adjoins && both.end - both.first <= LONGEST_RANGE;
    near.last_range = Range(select(range.first, both.first, joins), select(range.end, both.end, joins));
    near.ranges += u32(!joins);
    walks[leaf.index].list[near.ranges - 1u] = pack_range(near.last_range);
    near.pairs += count_in_leaf(range);
    work += count_in_leaf(range);
}

fn outline_of(index: u32) -> Outline {
    let region = &regions[index];
    return Outline(index, centre_of(index), region.reach, region.mass, Range(region.first, region.end), region.children);
}

// Expands, lists or opens a region. Returns its children if it is opened, or else NOWHERE.
fn visit(leaf: Leaf, region: Outline) -> u32 {
    let reach = region.reach + leaf.largest_size;
    let is_apart = is_far_from_nodes(leaf, region.centre, reach);
    let has_children = region.children != NOWHERE;
    var opened = NOWHERE;
    if is_apart && can_expand(leaf, region.centre, region.mass) {
        expand(region.index, region.centre);
    } else if is_apart && has_children && reach < expansion.radius {
        // It is the leaf that is too large, so opening the region would not help.
        list_region(leaf, region.index);
    } else if has_children {
        opened = region.children;
    } else {
        list_bodies(leaf, region.bodies);
    }
    work++;
    return opened;
}

// Returns the siblings to visit next. Where both regions are opened, the larger one waits, so a
// stack is never deeper than the binary logarithm of the number of nodes.
fn visit_siblings(leaf: Leaf, first: u32) -> u32 {
    // These loads do not depend on each other, so a device waits for them together.
    let waiting = pending[(max(depth, 1u) - 1u) * params.leaves + leaf.index];
    let left = outline_of(first);
    let right = outline_of(first + 1u);
    let left_is_larger = left.bodies.end - left.bodies.first > right.bodies.end - right.bodies.first;

    let in_left = visit(leaf, left);
    let in_right = visit(leaf, right);
    counted.visits++;
    var next = min(in_left, in_right);
    if max(in_left, in_right) != NOWHERE {
        pending[depth * params.leaves + leaf.index] = select(in_right, in_left, left_is_larger);
        depth++;
        next = select(in_left, in_right, left_is_larger);
    } else if next == NOWHERE && depth > 0u {
        depth--;
        next = waiting;
    }
    return next;
}

// Reads a leaf, and centres the empty expansion on it.
fn start_leaf(index: u32) -> Leaf {
    let own = summaries[index];
    let largest_size = select(0.0, own.max_size, REPULSION == REPULSION_GAP);
    expansion.centre = flat(own.low + own.high) / 2.0;
    expansion.radius = length(flat(own.high - own.low)) / 2.0 + RADIUS_PER_SIZE * largest_size;
    expansion.size = own.mean_size;
    return Leaf(index, Range(own.first, own.end), own.low, own.high, largest_size, opening_ratio(own.mass));
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.leaves {
        return;
    }
    let walk = &walks[id.x];
    let stamp = params.epoch + state.iteration;
    let is_resumed = walk.stamp == stamp;
    if is_resumed && walk.cursor == NOWHERE {
        walk.part = NO_PART;
        return;
    }
    // The root holds the leaf itself, so it is always opened.
    var cursor = select(regions[root_of(params.leaves)].children, walk.cursor, is_resumed);
    depth = select(0u, walk.depth, is_resumed);

    let leaf = start_leaf(id.x);
    let budget = min(params.walk_budget, MAX_TRIPS);
    while cursor != NOWHERE && work < budget && near.ranges + near.regions + 2u <= LIST_LENGTH {
        cursor = visit_siblings(leaf, cursor);
    }

    expansions[id.x] = expansion;
    walk.stamp = stamp;
    walk.cursor = cursor;
    walk.depth = depth;
    walk.part = select(FIRST_PART, LATER_PART, is_resumed);
    walk.end = leaf.bodies.end;
    walk.pairs = near.pairs;
    walk.listed_regions = near.regions;
    if COUNTED != 0u {
        trips[id.x] = counted;
    }
}
