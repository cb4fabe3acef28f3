// Lays the summed edges over the background and the land, and the nodes over both.

struct Blend {
    background: vec4f,
    // How dark one edge is.
    edge_depth: f32,
    max_edge_opacity: f32,
    // How far everything fades, while a node's neighbours are lit.
    dimming: f32,
    // Where the land's tint lies, in pixels.
    land_corner: vec2f,
    land_size: vec2f,
}

@group(0) @binding(0) var<uniform> blend: Blend;
@group(0) @binding(1) var edges: texture_2d<f32>;
@group(0) @binding(2) var discs: texture_2d<f32>;
@group(0) @binding(3) var land: texture_2d<f32>;
@group(0) @binding(4) var smoothly: sampler;

@vertex
fn whole_screen(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(index & 1u, index >> 1u)) * 2.0 - 1.0, 0.0, 1.0);
}

@fragment
fn blend_layers(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let sum = textureLoad(edges, vec2u(pixel.xy), 0);
    let disc = textureLoad(discs, vec2u(pixel.xy), 0);
    let opacity = blend.max_edge_opacity * (1.0 - exp(-blend.edge_depth * sum.a));
    let charted = (pixel.xy - blend.land_corner) / blend.land_size;
    let tint = textureSampleLevel(land, smoothly, charted, 0.0).rgb;
    let ground = select(blend.background.rgb, tint, all(charted == saturate(charted)));
    let below = mix(ground, saturate(sum.rgb / max(sum.a, 1e-4)), opacity);
    return vec4f(mix(below * (1.0 - disc.a) + disc.rgb, blend.background.rgb, blend.dimming), 1.0);
}
