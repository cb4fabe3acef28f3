// Radix sort, third pass: moves each tile's keys to their places, keeping equal digits in order.
//
// uses: common/keys.wgsl, common/tiles.wgsl
// from the host: Params, RADIX, SORT_LANES

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> place: u32;
@group(0) @binding(2) var<storage, read> keys: array<Key>;
@group(0) @binding(3) var<storage, read> counts: array<u32>;
@group(0) @binding(4) var<storage, read> totals: array<u32>;
@group(0) @binding(5) var<storage, read_write> sorted: array<Key>;

const WORDS = SORT_LANES / 32u;
const_assert RADIX == 2u * SORT_LANES;

// For each digit, where its next key goes, and a bit for each lane that holds it in this round.
var<workgroup> next: array<u32, RADIX>;
var<workgroup> holders: array<atomic<u32>, RADIX * WORDS>;
var<workgroup> prefixes: array<u32, SORT_LANES>;

// The sum of the values of all lower lanes.
fn workgroup_prefix(lane: u32, value: u32) -> u32 {
    var sum = value;
    for (var gap = 1u; gap < SORT_LANES; gap *= 2u) {
        prefixes[lane] = sum;
        workgroupBarrier();
        if lane >= gap {
            sum += prefixes[lane - gap];
        }
        workgroupBarrier();
    }
    return sum - value;
}

fn start_digit(digit: u32, at: u32) {
    next[digit] = at;
    for (var word = 0u; word < WORDS; word++) {
        atomicStore(&holders[digit * WORDS + word], 0u);
    }
}

@compute @workgroup_size(SORT_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    let even = 2u * lane;
    let lower = workgroup_prefix(lane, totals[even] + totals[even + 1u]);
    start_digit(even, lower + counts[tile.x * RADIX + even]);
    start_digit(even + 1u, lower + totals[even] + counts[tile.x * RADIX + even + 1u]);

    let own_word = lane / 32u;
    let own_bit = 1u << (lane % 32u);
    let own = tile_at(tile.x);
    for (var done = 0u; done < own.length; done += SORT_LANES) {
        let has_key = done + lane < own.length;
        let key = keys[own.first + min(done + lane, own.length - 1u)];
        let digit = digit_of(key, place);
        workgroupBarrier();
        if has_key {
            atomicOr(&holders[digit * WORDS + own_word], own_bit);
        }
        workgroupBarrier();
        var rank = 0u;
        var equals = 0u;
        for (var word = 0u; word < WORDS; word++) {
            let lanes = atomicLoad(&holders[digit * WORDS + word]);
            let earlier = select(select(0u, own_bit - 1u, word == own_word), 0xffffffffu, word < own_word);
            rank += countOneBits(lanes & earlier);
            equals += countOneBits(lanes);
        }
        let start = next[digit];
        workgroupBarrier();
        if has_key {
            sorted[start + rank] = key;
            if rank == 0u {
                start_digit(digit, start + equals);
            }
        }
    }
}
