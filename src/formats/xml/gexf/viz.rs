//! The attributes that GEXF has a place of its own for.

use std::io::{self, Write};

use crate::formats::network::{Attributes, parse_color};

/// The columns of the nodes, or of the edges, that are left to write as attributes.
pub struct Columns<'a> {
    /// `node` or `edge`.
    pub class: &'static str,
    pub values: &'a Attributes,
    pub rows: usize,
    pub left: Vec<usize>,
    /// The coordinates that are written as attributes too.
    pub axes: &'a [String],
}

impl Columns<'_> {
    /// Takes the column `name` out of them, if GEXF's own place can hold it.
    pub fn claim(&mut self, name: &str, fits: impl FnMut(Option<&str>) -> bool) -> Option<usize> {
        let at = self.left.iter().position(|&column| self.values.name(column) == name)?;
        let mut values = (0..self.rows).map(|row| self.values.get(row, self.left[at]));
        values.all(fits).then(|| self.left.remove(at))
    }
}

pub fn is_number(value: Option<&str>) -> bool {
    value.is_none_or(|value| value.parse::<f32>().is_ok())
}

pub fn is_color(value: Option<&str>) -> bool {
    value.is_none_or(|value| parse_color(value).is_some())
}

/// The columns that go into `viz` elements, apart from positions and the nodes' sizes.
pub struct Viz<'a> {
    values: &'a Attributes,
    color: Option<usize>,
    alpha: Option<usize>,
    shape: Option<usize>,
    thickness: Option<usize>,
}

impl<'a> Viz<'a> {
    pub const NODE_SHAPES: [&'static str; 4] = ["disc", "square", "triangle", "diamond"];
    pub const EDGE_SHAPES: [&'static str; 4] = ["solid", "dotted", "dashed", "double"];

    pub fn claim(columns: &mut Columns<'a>, color: Option<usize>, shapes: [&str; 4]) -> Self {
        let Columns { values, rows, .. } = *columns;
        let mut colors = (0..rows).map(|row| color.and_then(|color| values.get(row, color)));
        let is_alpha =
            |value: &str| value.parse().is_ok_and(|alpha: f32| (0.0..1.0).contains(&alpha));
        let alpha = columns.claim("alpha", |alpha| {
            let has_color = colors.next().flatten().is_some();
            alpha.is_none_or(|alpha| has_color && is_alpha(alpha))
        });
        let shape =
            columns.claim("shape", |shape| shape.is_none_or(|shape| shapes.contains(&shape)));
        let is_of_edges = shapes == Self::EDGE_SHAPES;
        let thickness = if is_of_edges { columns.claim("thickness", is_number) } else { None };
        Self { values, color, alpha, shape, thickness }
    }

    /// `look` is a colour that replaces the row's own.
    pub fn write(&self, out: &mut dyn Write, row: usize, look: Option<[u8; 3]>) -> io::Result<()> {
        let [color, alpha, shape, thickness] = [self.color, self.alpha, self.shape, self.thickness]
            .map(|column| self.values.get(row, column?));
        if let Some([r, g, b]) = look.or(color.and_then(parse_color)) {
            let alpha = alpha.map(|alpha| format!(r#" a="{alpha}""#)).unwrap_or_default();
            write!(out, r#"<viz:color r="{r}" g="{g}" b="{b}"{alpha}/>"#)?;
        }
        thickness.map_or(Ok(()), |value| write!(out, r#"<viz:thickness value="{value}"/>"#))?;
        shape.map_or(Ok(()), |value| write!(out, r#"<viz:shape value="{value}"/>"#))
    }
}
