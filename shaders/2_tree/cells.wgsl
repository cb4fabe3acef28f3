// Summarizes each cell of the tree from the pyramid.
//
// uses: common/arithmetic.wgsl, 2_tree/cell.wgsl, 2_tree/summary.wgsl
// from the host: Params, State, FAN, MOST_LEVELS, NARROW

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> spans: array<Span>;
@group(0) @binding(2) var<storage, read> summaries: array<Summary>;
@group(0) @binding(3) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(4) var<storage, read_write> state: State;

// Takes the ragged ends of the run at each level, and leaves its middle to the level above.
fn summarize(span: Span) -> Summary {
    var summary = summaries[span.first_leaf];
    var low = span.first_leaf + 1u;
    var high = span.last_leaf + 1u;
    var level = 0u;
    var size = params.leaves;
    for (var climbed = 0u; climbed < MOST_LEVELS && low < high; climbed++) {
        let head_end = select(min(div_ceil(low, FAN) * FAN, high), high, size <= FAN);
        let tail_start = max(high / FAN * FAN, head_end);
        let head = head_end - low;
        for (var taken = 0u; taken < min(head + high - tail_start, 2u * FAN); taken++) {
            let at = select(tail_start + taken - head, low + taken, taken < head);
            summary = merge(summary, summaries[level + at]);
        }
        low = head_end / FAN;
        high = tail_start / FAN;
        level += size;
        size = div_ceil(size, FAN);
    }
    return summary;
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x > root_of(params.leaves) {
        return;
    }
    let span = spans[id.x];
    let whole = summarize(span);
    let radius = length(max(whole.centre - whole.low, whole.high - whole.centre));
    cells[id.x] = Cell(
        whole.centre,
        (radius + whole.max_size) / opening_share(whole.mass, params.light_mass, params.least_opening_share),
        whole.variance,
        whole.mass,
        whole.covariance,
        whole.mean_size,
        whole.first,
        whole.end,
        span.children,
    );
    if id.x == root_of(params.leaves) {
        state.barycentre = whole.centre;
    }
}
