// The first half of the repulsion: one invocation traverses the tree for one leaf.
//
// Cells that are far from the whole leaf go into its local expansion, once for all its nodes.
// The rest go onto its near list. Every iteration of the loop visits two siblings, so neighbouring
// invocations stay in step, and each waits for memory only once for every cell that it opens.
// A traversal stops when its budget is spent or its list is full, and a later dispatch takes it up again.
//
// uses: common/arithmetic.wgsl, 2_tree/cell.wgsl, 2_tree/summary.wgsl
// uses: 3_repulsion/expansion.wgsl, 3_repulsion/traversal.wgsl
// from the host: Params, State, COUNTED, EXPANSION_SHARE, LIST_LENGTH, LONGEST_LEAF, MAX_LOOP_ITERATIONS
// from the host: NARROW, REPULSION, REPULSION_GAP

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> bodies: array<Body>;
@group(0) @binding(3) var<storage, read> summaries: array<Summary>;
@group(0) @binding(4) var<storage, read> cells: array<Cell>;
@group(0) @binding(5) var<storage, read_write> traversals: array<Traversal>;
@group(0) @binding(6) var<storage, read_write> expansions: array<Expansion>;
// A stack for each leaf, of the siblings that its traversal has yet to visit. Stacks are interleaved.
@group(0) @binding(7) var<storage, read_write> pending: array<u32>;
@group(0) @binding(8) var<storage, read_write> loop_counts: array<LoopCounts>;

// For the benchmark alone. Unless COUNTED, nothing reads them, so they are compiled away.
struct LoopCounts {
    @align(16) visits: u32,
    body_checks: u32,
    expanded_cells: u32,
}

// An expansion is only of first order in a node's size, so a size counts as this much radius.
const RADIUS_PER_SIZE = 4.0;
// A leaf is sparse beside a cell whose radius is this share of its radius.
const SPARSE = 0.125;
// A leaf is heavy from this many times the mean.
const HEAVY = 2.0;

// What the traversal needs to know of its leaf.
struct Leaf {
    index: u32,
    bodies: Range,
    low: vec3f,
    high: vec3f,
    largest_size: f32,
    ratio: f32,
}

// What decides whether a cell is opened.
struct Outline {
    index: u32,
    centre: vec3f,
    radius: f32,
    mass: f32,
    bodies: Range,
    children: u32,
}

// How far the near list is filled.
struct Filling {
    ranges: u32,
    last_range: Range,
    pairs: u32,
    cells: u32,
}

// What this invocation has found so far, and how much of its budget that took.
var<private> expansion: Expansion;
var<private> near: Filling;
var<private> depth: u32;
var<private> work: u32;
var<private> counted: LoopCounts;

fn count_in_leaf(range: Range) -> u32 {
    return min(range.end - range.first, LONGEST_LEAF);
}

// A node's force, and so its error, grows with its mass. So a heavy leaf gets a narrower ratio.
fn opening_ratio(leaf_mass: f32) -> f32 {
    let heavy = HEAVY * cells[root_of(params.leaves)].mass / f32(params.leaves);
    return params.opening_ratio * max(sqrt(sqrt(share(heavy, max(leaf_mass, heavy)))), params.least_opening_share);
}

// Barnes and Hut's opening criterion, size / distance <= theta, for something of this radius at this
// offset. `ratio` is theta for a radius, as `src/engine/solver/opening.rs` derives it.
fn is_far(radius: f32, offset: vec3f, ratio: f32) -> bool {
    return radius * radius <= ratio * ratio * dot(offset, offset);
}

// Whether a cell is far from every node of the leaf.
fn is_far_from_nodes(leaf: Leaf, centre: vec3f, radius: f32) -> bool {
    var is_apart = is_far(radius, flat(centre - clamp(centre, leaf.low, leaf.high)), leaf.ratio);
    if !is_apart && radius < SPARSE * expansion.radius {
        // The box of a sparse leaf can hold whole clusters that are far from all its nodes.
        is_apart = true;
        for (var body = 0u; body < count_in_leaf(leaf.bodies); body++) {
            is_apart &= is_far(radius, position_of(leaf.bodies.first + body) - centre, leaf.ratio);
            work += 2u;
            counted.body_checks++;
        }
    }
    return is_apart;
}

// Whether the leaf is small enough, seen from a cell, for its expansion to hold. That errs most
// for a heavy cell, as the quadrupole does.
fn can_expand(leaf: Leaf, centre: vec3f, mass: f32) -> bool {
    let allowed = EXPANSION_SHARE * opening_share(mass, params.light_mass, params.least_opening_share);
    return is_far(expansion.radius / allowed, expansion.centre - centre, leaf.ratio);
}

fn expand(cell: u32, centre: vec3f) {
    expansion = with_source(expansion, source_at(cell, expansion.centre - centre, expansion.size));
    counted.expanded_cells++;
}

fn list_cell(leaf: Leaf, cell: u32) {
    near.cells++;
    traversals[leaf.index].list[LIST_LENGTH - near.cells] = cell;
}

// Bodies that adjoin the last range lengthen it, which keeps the list short.
fn list_bodies(leaf: Leaf, range: Range) {
    let last = near.last_range;
    let both = Range(min(last.first, range.first), max(last.end, range.end));
    let adjoins = range.first == last.end || range.end == last.first;
    let joins = near.ranges > 0u && adjoins && both.end - both.first <= LONGEST_RANGE;
    near.last_range = Range(select(range.first, both.first, joins), select(range.end, both.end, joins));
    near.ranges += u32(!joins);
    traversals[leaf.index].list[near.ranges - 1u] = pack_range(near.last_range);
    near.pairs += count_in_leaf(range);
    work += count_in_leaf(range);
}

fn outline_of(index: u32) -> Outline {
    let cell = &cells[index];
    return Outline(index, centre_of(index), cell.radius, cell.mass, Range(cell.first, cell.end), cell.children);
}

// Expands, lists or opens a cell. Returns its children if it is opened, or else NOWHERE.
fn visit(leaf: Leaf, cell: Outline) -> u32 {
    let radius = cell.radius + leaf.largest_size;
    let is_apart = is_far_from_nodes(leaf, cell.centre, radius);
    let has_children = cell.children != NOWHERE;
    var opened = NOWHERE;
    if is_apart && can_expand(leaf, cell.centre, cell.mass) {
        expand(cell.index, cell.centre);
    } else if is_apart && has_children && radius < expansion.radius {
        // It is the leaf that is too large, so opening the cell would not help.
        list_cell(leaf, cell.index);
    } else if has_children {
        opened = cell.children;
    } else {
        list_bodies(leaf, cell.bodies);
    }
    work++;
    return opened;
}

// Returns the siblings to visit next. Where both cells are opened, the larger one waits, so a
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
    let traversal = &traversals[id.x];
    let stamp = params.epoch + state.iteration;
    let is_resumed = traversal.stamp == stamp;
    if is_resumed && traversal.cursor == NOWHERE {
        traversal.part = NO_PART;
        return;
    }
    // The root holds the leaf itself, so it is always opened.
    var cursor = select(cells[root_of(params.leaves)].children, traversal.cursor, is_resumed);
    depth = select(0u, traversal.depth, is_resumed);

    let leaf = start_leaf(id.x);
    let budget = min(params.traversal_budget, MAX_LOOP_ITERATIONS);
    while cursor != NOWHERE && work < budget && near.ranges + near.cells + 2u <= LIST_LENGTH {
        cursor = visit_siblings(leaf, cursor);
    }

    expansions[id.x] = expansion;
    traversal.stamp = stamp;
    traversal.cursor = cursor;
    traversal.depth = depth;
    traversal.part = select(FIRST_PART, LATER_PART, is_resumed);
    traversal.end = leaf.bodies.end;
    traversal.pairs = near.pairs;
    traversal.listed_cells = near.cells;
    if COUNTED != 0u {
        loop_counts[id.x] = counted;
    }
}
