//! The shapes that yEd needs to show a node where it is, with its label.

use std::io::{self, Write};

use crate::formats::Drawing;
use crate::formats::xml::Escaped;
use crate::support::median;

/// The key of these shapes. Our reader passes it over: the attributes have the exact positions and
/// labels, and the sizes and fills here are a picture's or defaults, and not the nodes' own.
pub const KEY: &str = "forcemap-yed";
pub const NAMESPACE: &str = "http://www.yworks.com/xml/graphml";

/// yEd's labels have one size in the drawing's units, so edges are made at least this long.
const LEAST_EDGE: f64 = 60.0;
const RADIUS: f32 = 8.0;
const COLOR: [u8; 3] = [47, 128, 237];

/// How many times larger the drawing is made for yEd.
pub fn zoom(drawing: &Drawing<'_>) -> f32 {
    let edges = &drawing.network.edges;
    let sample = edges.iter().step_by(edges.len() / 4096 + 1);
    let lengths = sample.map(|&(a, b)| drawing.positions.distance(a as usize, b as usize));
    median(lengths.filter(|&length| length > 0.0))
        .map_or(1.0, |edge| (LEAST_EDGE / edge).clamp(1.0, 1e9) as f32)
}

pub fn write_node(
    out: &mut dyn Write,
    drawing: &Drawing<'_>,
    node: usize,
    label: &str,
    zoom: f32,
) -> io::Result<()> {
    let (point, look) = (&drawing.positions[node], drawing.looks.map(|looks| looks[node]));
    let (radius, [r, g, b]) = look.map_or((RADIUS, COLOR), |look| (zoom * look.radius, look.color));
    // yEd takes the top left corner, and its y grows downwards.
    let (left, top, side) = (zoom * point[0] - radius, -zoom * point[1] - radius, 2.0 * radius);
    write!(out, r#"<data key="{KEY}"><y:ShapeNode>"#)?;
    write!(out, r#"<y:Geometry x="{left}" y="{top}" width="{side}" height="{side}"/>"#)?;
    write!(out, r##"<y:Fill color="#{r:02X}{g:02X}{b:02X}"/>"##)?;
    let label = Escaped(label);
    write!(out, r#"<y:NodeLabel modelName="sides" modelPosition="s">{label}</y:NodeLabel>"#)?;
    write!(out, r#"<y:Shape type="ellipse"/></y:ShapeNode></data>"#)
}
