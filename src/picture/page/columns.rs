//! What a page knows of each node: its label, its community, its degree and its attributes.
//!
//! A column is a dictionary of its distinct values, and a code for each node. The colour and the
//! radius that a value gives are stored with it, so the page shows just what a picture would.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::contents::ID;
use super::privacy::Public;
use super::regions::community_color;
use super::section::Section;
use crate::Result;
use crate::formats::network::numbers;
use crate::picture::look::{Coloring, radii_by_degree, radii_for, radius_scale};
use crate::picture::scene::stage::Stage;
use crate::picture::{ColorBy, Painter, SizeBy};
use crate::regions::Level;

/// The codes of a node without a value, and of one whose value is the dictionary's next. Any other
/// is `SEEN` plus its value's place.
const MISSING: u32 = 0;
const NEW: u32 = 1;
const SEEN: u32 = 2;

pub fn attribute_key(name: &str) -> String {
    format!("attribute:{name}")
}

/// Each column's facts and its section.
pub fn all(stage: &Stage, public: &Public<'_>, order: &[u32]) -> Result<Vec<(Value, Section)>> {
    let (Painter { style, appearance, .. }, network) = (stage.painter, stage.drawing.network);
    let label = |node: usize| public.labels[node];
    let degrees = &appearance.degrees;
    let column = |key: &str, name: &str| Column {
        key: key.into(),
        name: name.into(),
        order,
        coloring: None,
        radii: None,
    };
    let in_pixels = |radii: Vec<f32>| {
        let scale = radius_scale(&radii) * stage.side();
        Some(radii.into_iter().map(|radius| radius * scale).collect())
    };

    let mut columns = vec![column("label", "label").encode(|node| Some(label(node)))];
    if public.contents.has_ids && (0..order.len()).any(|node| label(node) != network.id(node)) {
        columns.push(column(ID, ID).encode(|node| Some(network.id(node))));
    }
    if let Some(regions) = &public.regions {
        let drawn_at = |node| regions.drawn_at(Level::Community, node);
        let colors = (0..order.len()).map(|node| community_color(regions, stage, node)).collect();
        let names = Vec::from_iter(regions.names());
        let name =
            |node: usize| drawn_at(node).map(|number| Named(number, &names[number as usize]));
        let coloring = Some(Coloring::without_legend(colors));
        columns.push(Column { coloring, ..column("community", "community") }.encode(name));
    }
    let by_degree = Column {
        coloring: Some(Coloring::of_degrees(degrees)),
        radii: in_pixels(radii_by_degree(degrees)),
        ..column("degree", "degree")
    };
    columns.push(by_degree.encode(|node| Some(degrees[node])));
    if style.size_by == SizeBy::Layout {
        let radii = Some(appearance.radii.iter().map(|radius| radius * stage.scale).collect());
        let by_layout = Column { radii, ..column("layout", "radius in the layout") };
        columns.push(by_layout.encode(|node| Some(appearance.radii[node].to_string())));
    }

    let of_attribute = |name: &str| {
        let values: Vec<_> = network.values(name)?.collect();
        let is_shown = matches!(&style.color_by, ColorBy::Attribute(shown) if network.attribute_name(shown) == Some(name));
        let scale = style.color_scale.filter(|_| is_shown);
        let radii = numbers(values.iter().copied())
            .and_then(|amounts| in_pixels(radii_for(amounts.iter().map(|x| x.unwrap_or(0.0)))));
        let coloring = Coloring::of_attribute(name, values.iter().copied(), scale);
        let is_taken = [ID, "label", "community", "degree"].contains(&name);
        let shown_name = format!("{name}{}", if is_taken { " (attribute)" } else { "" });
        let column = Column { coloring, radii, ..column(&attribute_key(name), &shown_name) };
        Ok(column.encode(|node| values[node]))
    };
    let held = public.contents.attributes.par_iter().copied();
    columns.extend(held.map(of_attribute).collect::<Result<Vec<_>>>()?);
    for (place, (_, section)) in columns.iter_mut().enumerate() {
        section.name = format!("column{place}");
    }
    Ok(columns)
}

/// A community's number keeps it apart from another that the user has called the same.
#[derive(PartialEq, Eq, Hash)]
struct Named<'a>(u32, &'a str);

impl Display for Named<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.1)
    }
}

struct Column<'a> {
    key: String,
    name: String,
    order: &'a [u32],
    coloring: Option<Coloring>,
    radii: Option<Vec<f32>>,
}

impl Column<'_> {
    /// The section has the nodes' codes, then the values' colours, their radii and their texts.
    fn encode<V: Display + Eq + Hash>(
        self,
        value: impl Fn(usize) -> Option<V>,
    ) -> (Value, Section) {
        let mut section = Section::new("");
        // Each value's place in the dictionary, and the first node that has it.
        let (mut places, mut holders) = (HashMap::new(), Vec::new());
        let mut without_value = None;
        for node in self.order.iter().map(|&node| node as usize) {
            let place = value(node).map(|value| *places.entry(value).or_insert(holders.len()));
            section.push_count(match place {
                None => {
                    without_value = Some(node);
                    MISSING
                }
                Some(place) if place == holders.len() => {
                    holders.push(node);
                    NEW
                }
                Some(place) => SEEN + place as u32,
            });
        }
        if let Some(Coloring { colors, .. }) = &self.coloring {
            holders.iter().for_each(|&node| section.push_bytes(&colors[node].0));
        }
        if let Some(radii) = &self.radii {
            section.push_real(without_value.map_or(0.0, |node| radii[node]));
            holders.iter().for_each(|&node| section.push_real(radii[node]));
        }
        let texts = holders.iter().filter_map(|&node| value(node));
        texts.for_each(|value| section.push_text(&value.to_string()));

        let legend = self.coloring.as_ref().map(|coloring| &coloring.legend);
        let range = legend.filter(|legend| legend.is_range).map(|legend| {
            let rows = legend.entries.iter().map(|(color, text)| (color.map(|rgb| rgb.0), text));
            Vec::from_iter(rows.map(|(color, text)| json!({"color": color, "text": text})))
        });
        let facts = json!({
            "key": self.key,
            "name": self.name,
            "hasColors": self.coloring.is_some(),
            "hasRadii": self.radii.is_some(),
            "range": range,
        });
        (facts, section)
    }
}
