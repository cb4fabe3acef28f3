// The keys that put the nodes in Morton order.

// A sort key is a 40-bit Morton code followed by a 24-bit slot.
struct Key {
    @align(8) high: u32,
    low: u32,
}

fn node_of(key: Key) -> u32 {
    return key.low & 0xffffffu;
}

fn digit_of(key: Key, place: u32) -> u32 {
    return select(key.high >> ((8u * (place - 1u)) & 31u), key.low >> 24u, place == 0u) & 0xffu;
}

fn common_bits(a: Key, b: Key) -> i32 {
    let differing = Key(a.high ^ b.high, a.low ^ b.low);
    return i32(select(countLeadingZeros(differing.high), 32u + countLeadingZeros(differing.low), differing.high == 0u));
}
