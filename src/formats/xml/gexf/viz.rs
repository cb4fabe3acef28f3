//! The attributes that GEXF has a place of its own for.

use std::io::{self, Write};

use crate::network::attributes::Attributes;
use crate::network::roles::parse_color;

/// Takes the column `name` out of those to write as attributes, if GEXF's own place can hold it.
pub fn claim(
    values: &Attributes,
    columns: &mut Vec<usize>,
    rows: usize,
    name: &str,
    mut fits: impl FnMut(Option<&str>) -> bool,
) -> Option<usize> {
    let at = columns.iter().position(|&column| values.columns[column].name == name)?;
    (0..rows).all(|row| fits(values.get(row, columns[at]))).then(|| columns.remove(at))
}

pub fn is_number(value: Option<&str>) -> bool {
    value.is_none_or(|value| value.parse::<f32>().is_ok())
}

pub fn is_color(value: Option<&str>) -> bool {
    value.is_none_or(|value| parse_color(value).is_some())
}

/// The columns that go into `viz` elements, apart from positions and the nodes' sizes.
pub struct Viz {
    color: Option<usize>,
    alpha: Option<usize>,
    shape: Option<usize>,
    thickness: Option<usize>,
}

impl Viz {
    pub const NODE_SHAPES: [&str; 4] = ["disc", "square", "triangle", "diamond"];
    pub const EDGE_SHAPES: [&str; 4] = ["solid", "dotted", "dashed", "double"];

    pub fn claim(
        values: &Attributes,
        columns: &mut Vec<usize>,
        rows: usize,
        color: Option<usize>,
        shapes: [&str; 4],
    ) -> Self {
        let mut colors = (0..rows).map(|row| color.and_then(|color| values.get(row, color)));
        let is_alpha =
            |value: &str| value.parse().is_ok_and(|alpha: f32| (0.0..1.0).contains(&alpha));
        let alpha = claim(values, columns, rows, "alpha", |alpha| {
            let has_color = colors.next().flatten().is_some();
            alpha.is_none_or(|alpha| has_color && is_alpha(alpha))
        });
        let shape = claim(values, columns, rows, "shape", |shape| {
            shape.is_none_or(|shape| shapes.contains(&shape))
        });
        let thickness = (shapes == Self::EDGE_SHAPES)
            .then(|| claim(values, columns, rows, "thickness", is_number))
            .flatten();
        Self { color, alpha, shape, thickness }
    }

    /// `look` is a colour that replaces the row's own.
    pub fn write(
        &self,
        out: &mut dyn Write,
        values: &Attributes,
        row: usize,
        look: Option<[u8; 3]>,
    ) -> io::Result<()> {
        let [color, alpha, shape, thickness] = [self.color, self.alpha, self.shape, self.thickness]
            .map(|column| values.get(row, column?));
        if let Some([r, g, b]) = look.or(color.and_then(parse_color)) {
            let alpha = alpha.map(|alpha| format!(r#" a="{alpha}""#)).unwrap_or_default();
            write!(out, r#"<viz:color r="{r}" g="{g}" b="{b}"{alpha}/>"#)?;
        }
        thickness.map_or(Ok(()), |value| write!(out, r#"<viz:thickness value="{value}"/>"#))?;
        shape.map_or(Ok(()), |value| write!(out, r#"<viz:shape value="{value}"/>"#))
    }
}
