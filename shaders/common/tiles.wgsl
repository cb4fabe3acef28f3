// The nodes that one workgroup of a reduction or of the sort serves.
//
// from the host: LONGEST_TILE, MOST_TILES
// expects of its user: `params`

struct Tile {
    first: u32,
    length: u32,
}

fn tile_at(index: u32) -> Tile {
    let first = index * params.tile_length;
    return Tile(first, min(min(params.tile_length, params.nodes - first), LONGEST_TILE));
}

fn tile_count() -> u32 {
    return min(params.tiles, MOST_TILES);
}
