// The WebGL2 programs. Each vertex fetches its shape from a texture, which is quick also where the
// driver is software and draws instances one by one. Colours leave with their alpha multiplied in.
//
// No value is passed on without interpolation, though many are equal at all vertices: on Apple's
// devices ANGLE would build an index buffer for each draw, which can hang them.

/** The texels in a row of that texture. */
export const ROW = 1024;

const VERTEX_HEAD = `#version 300 es
precision highp float;
uniform highp usampler2D shapes;
uniform vec2 screen;
uniform float density;
uvec4 texel(int at) { return texelFetch(shapes, ivec2(at % ${ROW}, at / ${ROW}), 0); }
vec4 unpack(uint color) { return vec4(uvec4(color) >> uvec4(0, 8, 16, 24) & 255u) / 255.; }
vec4 clip(vec2 point) { return vec4((point / screen * 2. - 1.) * vec2(1, -1), 0, 1); }
vec2 corner(int vertex) { return vec2(0x32 >> vertex % 6 & 1, 0x2c >> vertex % 6 & 1); }
`;

const FRAGMENT_HEAD = `#version 300 es
precision highp float;
out vec4 result;
`;

/** A texel has x, y, the radius and the colour. One triangle holds the disc and its rim. */
export const DISCS = [
  `${VERTEX_HEAD}
  out vec2 offset;
  out vec2 radii;
  out vec4 color;
  const vec2 CORNERS[3] = vec2[](vec2(0, -2), vec2(1.7321, 1), vec2(-1.7321, 1));
  void main() {
    uvec4 disc = texel(gl_VertexID / 3);
    float radius = uintBitsToFloat(disc.z);
    radii = vec2(radius, radius + clamp((radius - 2.) * .25, 0., 1.2)) * density;
    color = unpack(disc.w);
    offset = CORNERS[gl_VertexID % 3] * (radii.y + .5);
    gl_Position = clip(uintBitsToFloat(disc.xy) + offset / density);
  }`,
  `${FRAGMENT_HEAD}
  uniform vec3 background;
  in vec2 offset;
  in vec2 radii;
  in vec4 color;
  void main() {
    vec2 cover = clamp(radii + .5 - length(offset), 0., 1.) * color.a;
    result = vec4(color.rgb * cover.x + background * (cover.y - cover.x), cover.y);
  }`,
];

/** The same for discs of a pixel or two, which cost far less as points. Smaller ones fade. */
export const DOTS = [
  `${VERTEX_HEAD}
  out vec2 radius;
  out vec4 color;
  void main() {
    uvec4 disc = texel(gl_VertexID);
    float wanted = uintBitsToFloat(disc.z) * density, drawn = max(wanted, .55);
    color = unpack(disc.w);
    color.a *= max(wanted * wanted / (drawn * drawn), .2);
    gl_PointSize = 2. * drawn + 1.;
    radius = vec2(drawn, gl_PointSize);
    gl_Position = clip(uintBitsToFloat(disc.xy));
  }`,
  `${FRAGMENT_HEAD}
  in vec2 radius;
  in vec4 color;
  void main() {
    float cover = clamp(radius.x + .5 - length(gl_PointCoord - .5) * radius.y, 0., 1.);
    result = vec4(color.rgb, 1) * color.a * cover;
  }`,
];

/** One texel has the ends, and the next the half width at each, and the colour at each. */
export const LINES = [
  `${VERTEX_HEAD}
  out vec2 across;
  out vec4 color;
  void main() {
    vec4 ends = uintBitsToFloat(texel(gl_VertexID / 6 * 2));
    uvec4 look = texel(gl_VertexID / 6 * 2 + 1);
    vec2 at = corner(gl_VertexID), along = normalize(ends.zw - ends.xy);
    vec2 halves = uintBitsToFloat(look.xy) * density;
    float reach = (max(halves.x, halves.y) + .5) * (2. * at.y - 1.);
    across = vec2(reach, mix(halves.x, halves.y, at.x));
    color = mix(unpack(look.z), unpack(look.w), at.x);
    gl_Position = clip(mix(ends.xy, ends.zw, at.x) + vec2(-along.y, along.x) * reach / density);
  }`,
  `${FRAGMENT_HEAD}
  in vec2 across;
  in vec4 color;
  void main() {
    result = vec4(color.rgb, 1) * color.a * clamp(across.y + .5 - abs(across.x), 0., 1.);
  }`,
];

export const IMAGE = [
  `${VERTEX_HEAD}
  uniform vec4 box;
  out vec2 place;
  void main() {
    // Only the part on the screen is drawn, since far corners would cost precision.
    vec2 point = clamp(mix(box.xy, box.zw, corner(gl_VertexID)), vec2(0), screen);
    place = (point - box.xy) / (box.zw - box.xy);
    gl_Position = clip(point);
  }`,
  `${FRAGMENT_HEAD}
  uniform sampler2D image;
  uniform float opacity;
  uniform vec3 background;
  uniform float veil;
  in vec2 place;
  void main() {
    vec4 color = texture(image, place);
    result = vec4(mix(color.rgb, background * color.a, veil), color.a) * opacity;
  }`,
];
