// Draws edges and nodes into a layer each, straight from the layout's position buffer.

struct View {
    // From an offset in the layout to pixels right and up, and to a depth from -1 (far) to 1.
    right: vec3f,
    radius_scale: f32,
    up: vec3f,
    min_radius: f32,
    toward: vec3f,
    line_width: f32,
    centre: vec3f,
    // Nonzero if far things fade.
    fog: f32,
    background: vec4f,
    // The middle of the canvas and the size of the target, in pixels.
    origin: vec2f,
    size: vec2f,
    // One over the square of the length at which an edge has faded by half, or 0.
    fading: f32,
}

// As in `common/nodes.wgsl`.
struct Point {
    position: vec3f,
    size: f32,
}

struct Edge {
    @align(8) tail: u32,
    head: u32,
}

struct Look {
    color: u32,
    // Negative for a hidden node.
    radius: f32,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> positions: array<Point>;
@group(0) @binding(2) var<storage, read> looks: array<Look>;
@group(0) @binding(3) var<storage, read> edges: array<Edge>;

struct Corner {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) color: vec4f,
    // Pixels from the disc's centre, or in `x` from the edge's middle line.
    @location(1) offset: vec2f,
    @location(2) @interpolate(flat) radius: f32,
}

// Outside the clip volume, so that the triangle is dropped.
const NOWHERE = vec4f(2.0, 2.0, 2.0, 1.0);

// Edges that have faded further than this are left out.
const FAINTEST = 0.02;

struct Projection {
    pixel: vec2f,
    // How much of the node the fog leaves.
    clarity: f32,
}

fn project(node: u32) -> Projection {
    let offset = positions[node].position - view.centre;
    let depth = clamp(dot(offset, view.toward), -1.0, 1.0);
    let pixel = view.origin + vec2f(dot(offset, view.right), -dot(offset, view.up));
    return Projection(pixel, 1.0 - view.fog * (1.0 - depth) / 2.0);
}

fn to_clip(pixel: vec2f) -> vec4f {
    return vec4f((pixel / view.size * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

@vertex
fn edge_corner(@builtin(vertex_index) index: u32) -> Corner {
    let ends = edges[index / 6u];
    // Two triangles: the bits say for each of six corners which end and which side it is on.
    let at_target = ((0x32u >> (index % 6u)) & 1u) == 1u;
    let side = f32((0x2cu >> (index % 6u)) & 1u) * 2.0 - 1.0;
    let a = project(ends.tail);
    let b = project(ends.head);
    let along = b.pixel - a.pixel;
    let reach = side * (view.line_width + 1.0) / 2.0;
    let pixel = select(a.pixel, b.pixel, at_target) + vec2f(-along.y, along.x) / max(length(along), 1e-6) * reach;
    let color = (unpack4x8unorm(looks[ends.tail].color) + unpack4x8unorm(looks[ends.head].color)) / 2.0;
    let span = positions[ends.head].position - positions[ends.tail].position;
    let strength = 1.0 / (1.0 + view.fading * dot(span, span));
    let is_hidden = min(looks[ends.tail].radius, looks[ends.head].radius) < 0.0 || strength < FAINTEST;
    return Corner(select(to_clip(pixel), NOWHERE, is_hidden), vec4f(color.rgb, 1.0) * strength * a.clarity * b.clarity, vec2f(reach, 0.0), 0.0);
}

// The layer sums colour and coverage.
@fragment
fn edge_color(corner: Corner) -> @location(0) vec4f {
    return corner.color * saturate((view.line_width + 1.0) / 2.0 - abs(corner.offset.x));
}

@vertex
fn disc_corner(@builtin(vertex_index) index: u32, @location(0) node: u32) -> Corner {
    let look = looks[node];
    let centre = project(node);
    let radius = max(look.radius * view.radius_scale, view.min_radius);
    let offset = (vec2f(vec2u(index & 1u, index >> 1u)) * 2.0 - 1.0) * (radius + rim(radius) + 0.5);
    let color = mix(view.background, unpack4x8unorm(look.color), centre.clarity);
    return Corner(select(to_clip(centre.pixel + offset), NOWHERE, look.radius < 0.0), color, offset, radius);
}

// The width of the rim in the background's colour that sets a disc off from those behind it.
fn rim(radius: f32) -> f32 {
    return clamp((radius - 2.0) * 0.12, 0.0, 1.5);
}

@fragment
fn disc_color(corner: Corner) -> @location(0) vec4f {
    let inside = corner.radius + 0.5 - length(corner.offset);
    let coverage = saturate(inside + rim(corner.radius));
    return vec4f(corner.color.rgb * saturate(inside) + view.background.rgb * (coverage - saturate(inside)), coverage);
}
