//! The shapes that yEd needs to show a node where it is, with its label.

use std::io::{self, Write};

use crate::Positions;
use crate::engine::support::median;
use crate::formats::fault::Parsed;
use crate::formats::network::{Network, parse_color, spell_color};
use crate::formats::xml::Escaped;
use crate::formats::{Drawing, Look};

/// The key of these shapes. The attributes have the exact positions and labels.
pub const KEY: &str = "forcemap-yed";
pub const NAMESPACE: &str = "http://www.yworks.com/xml/graphml";

/// yEd's labels have one size in the drawing's units, so edges are made at least this long.
const LEAST_EDGE: f64 = 60.0;
/// That of a node without a colour or a size, in yEd's units.
pub const PLAIN: Look = Look { color: [47, 128, 237], radius: 8.0 };

/// How many times larger the drawing is made for yEd.
fn zoom(network: &Network, positions: &Positions) -> f32 {
    let sample = network.edges.iter().step_by(network.edges.len() / 4096 + 1);
    let lengths = sample.map(|&(a, b)| positions.distance(a as usize, b as usize));
    median(lengths.filter(|&length| length > 0.0))
        .map_or(1.0, |edge| (LEAST_EDGE / edge).clamp(1.0, 1e9) as f32)
}

pub struct Shapes<'a> {
    drawing: Drawing<'a>,
    zoom: f32,
    /// The columns of the nodes' own colours and sizes.
    own: [Option<usize>; 2],
}

impl<'a> Shapes<'a> {
    pub fn of(drawing: &Drawing<'a>) -> Self {
        let own = ["color", "size"].map(|name| drawing.network.node_values.find(name));
        Self { drawing: *drawing, zoom: zoom(drawing.network, drawing.positions), own }
    }

    /// That of the picture, or else the node's own.
    fn look(&self, node: usize) -> Look {
        if let Some(looks) = self.drawing.looks {
            return Look { radius: self.zoom * looks[node].radius, ..looks[node] };
        }
        let [color, size] =
            self.own.map(|column| self.drawing.network.node_values.get(node, column?));
        let size = size.and_then(|size| size.parse::<f32>().ok()).filter(|size| size.is_normal());
        Look {
            color: color.and_then(parse_color).unwrap_or(PLAIN.color),
            radius: size.map_or(PLAIN.radius, |size| self.zoom * size.abs()),
        }
    }

    pub fn write(&self, out: &mut dyn Write, node: usize, label: &str) -> io::Result<()> {
        let (point, zoom) = (&self.drawing.positions[node], self.zoom);
        let Look { color: [r, g, b], radius } = self.look(node);
        // yEd takes the top left corner, and its y grows downwards.
        let (left, top, side) = (zoom * point[0] - radius, -zoom * point[1] - radius, 2.0 * radius);
        write!(out, r#"<data key="{KEY}"><y:ShapeNode>"#)?;
        write!(out, r#"<y:Geometry x="{left}" y="{top}" width="{side}" height="{side}"/>"#)?;
        write!(out, r##"<y:Fill color="#{r:02X}{g:02X}{b:02X}"/>"##)?;
        let label = Escaped(label);
        write!(out, r#"<y:NodeLabel modelName="sides" modelPosition="s">{label}</y:NodeLabel>"#)?;
        write!(out, r#"<y:Shape type="ellipse"/></y:ShapeNode></data>"#)
    }
}

/// Keeps the colours and sizes of the shapes that we wrote, one for each node, unless all are plain.
pub fn take_looks(network: &mut Network, looks: &[Look]) -> Parsed {
    let Ok(positions) = network.positions() else { return Ok(()) };
    let zoom = zoom(network, &positions);
    let have_colors = looks.iter().any(|look| look.color != PLAIN.color);
    let have_sizes = looks.iter().any(|look| look.radius != PLAIN.radius);
    for (node, &Look { color, radius }) in (0..).zip(looks) {
        if have_colors {
            network.set_visual(node, "color", &spell_color(color))?;
        }
        if have_sizes {
            network.set_visual(node, "size", &(radius / zoom).to_string())?;
        }
    }
    network.take_visuals_as_looks();
    Ok(())
}
