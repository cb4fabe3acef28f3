//! The node attributes that mean something to a layout, and the way from a network to a graph.

use super::attributes::{Kind, parse_boolean};
use super::{Network, VISUAL};
use crate::engine::Quantity;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::{Graph, MAX_DIMENSIONS, NodeProperty, Positions, Result};

/// The names of the coordinates: x, y and z, or from four dimensions on x1, x2, …
pub(crate) fn axis_names(dimensions: usize) -> Vec<String> {
    match dimensions {
        ..=3 => ["x", "y", "z"][..dimensions].iter().map(|&name| name.into()).collect(),
        _ => (1..=dimensions).map(|axis| format!("x{axis}")).collect(),
    }
}

/// What a column of a node table means by its name.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Number(Quantity),
    Flag,
    Text,
}

impl Role {
    /// The role of a column, whose name may be in any case, and the name's usual spelling.
    pub fn of(name: &str) -> Option<(&'static str, Self)> {
        let axes = ["x", "y", "z"].map(|axis| (axis, Self::Number(Quantity::COORDINATE)));
        let looks = ["label", "color"].map(|look| (look, Self::Text));
        let properties = NodeProperty::ALL.iter().map(|&property| {
            let role =
                if property.is_flag() { Self::Flag } else { Self::Number(property.quantity()) };
            (property.name(), role)
        });
        let mut roles = axes.into_iter().chain(looks).chain(properties);
        roles.find(|role| role.0.eq_ignore_ascii_case(name))
    }

    pub fn check(self, name: &str, value: &str) -> Parsed {
        match self {
            Self::Number(quantity) => number(quantity, value).map(drop),
            Self::Flag if parse_boolean(value).is_none() => {
                refuse!("{name} is {}, but must be true or false", shown(value))
            }
            Self::Flag | Self::Text => Ok(()),
        }
    }
}

/// Whether a number out of range is a fault in a graph file. Sizes are part of the formats, while
/// an attribute that has another property's name may well mean something else.
fn must_be_in_range(property: NodeProperty) -> bool {
    property == NodeProperty::Size
}

fn number(quantity: Quantity, value: &str) -> Parsed<f32> {
    let Quantity { name, expected, .. } = quantity;
    match value.trim().parse() {
        Ok(number) if quantity.admits(number) => Ok(number),
        _ => refuse!("the {name} is {}, but must be a number {expected}", shown(value)),
    }
}

/// Reads `#rgb`, `#rrggbb`, `#rrggbbaa`, `rgb(r, g, b)` or `r,g,b`.
pub(crate) fn parse_color(text: &str) -> Option<[u8; 3]> {
    if let Some(hex) = text.strip_prefix('#') {
        let digits = hex.chars().map(|digit| Some(digit.to_digit(16)? as u8));
        let digits: Vec<_> = digits.collect::<Option<_>>()?;
        return match digits[..] {
            [r, g, b] => Some([17 * r, 17 * g, 17 * b]),
            [r1, r0, g1, g0, b1, b0] | [r1, r0, g1, g0, b1, b0, _, _] => {
                Some([16 * r1 + r0, 16 * g1 + g0, 16 * b1 + b0])
            }
            _ => None,
        };
    }
    let list = text.strip_prefix("rgb(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let channels = list.split(',').map(|part| part.trim().parse().ok());
    channels.collect::<Option<Vec<u8>>>()?.try_into().ok()
}

pub(crate) fn spell_color([r, g, b]: [u8; 3]) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

impl Network {
    /// The graph to lay out, with the weights, masses, sizes, positions and fixed flags that the
    /// network gives.
    pub fn to_graph(&self) -> Result<Graph> {
        let is_mixed = self.is_mixed();
        let edges = self.edges.iter().zip(&self.directed).map(|(&(source, target), &directed)| {
            // Beside directed edges, the two spellings of an undirected one must still merge.
            let is_turned = is_mixed && !directed && target < source;
            if is_turned { (target, source) } else { (source, target) }
        });
        let mut graph =
            Graph::builder().nodes(self.node_count()).edges(edges).undirected(self.is_undirected());
        if !self.weights.is_empty() {
            graph = graph.weights((0..self.edges.len()).map(|edge| self.weight(edge) as f32));
        }
        for &property in NodeProperty::ALL {
            match self.property(property) {
                Ok(Some(values)) => graph = graph.property(property, values),
                Err(error) if must_be_in_range(property) => return Err(error),
                _ => {}
            }
        }
        if let Some((positions, placed)) = self.given_positions()? {
            graph = graph.positions(positions).placed(placed);
        }
        graph.build()
    }

    /// The positions that the network gives. It is an error if a node has none.
    pub fn positions(&self) -> Result<Positions> {
        let none = || (Positions::zeros(2, self.node_count()), vec![false; self.node_count()]);
        let (positions, placed) = self.given_positions()?.unwrap_or_else(none);
        let Some(node) = placed.iter().position(|&placed| !placed) else { return Ok(positions) };
        let fault = Fault::new(format_args!("node {} has no position", shown(self.ids.get(node))));
        Err(fault.in_file(&self.name))
    }

    /// Forgets the positions of the nodes that are not fixed.
    pub fn clear_positions(&mut self) {
        let fixed: Vec<_> = self.flags(NodeProperty::Fixed).collect();
        for column in self.coordinate_columns().concat() {
            let free = (0..fixed.len()).filter(|&node| !fixed[node]);
            free.for_each(|node| self.node_values.clear(node, column));
        }
    }

    /// Each node's value of a property, if an attribute gives it.
    fn property(&self, property: NodeProperty) -> Result<Option<Vec<Option<f32>>>> {
        if property.is_flag() {
            return Ok(Some(self.flags(property).map(|flag| Some(flag.into())).collect()));
        }
        let column = self.numeric_column(property.name());
        column.map(|column| self.numbers(column, property.quantity())).transpose()
    }

    pub(crate) fn flags(&self, property: NodeProperty) -> impl Iterator<Item = bool> {
        let column = self.node_values.find(property.name());
        let value = move |node: usize| self.node_values.get(node, column?).and_then(parse_boolean);
        (0..self.node_count()).map(move |node| value(node).unwrap_or(false))
    }

    /// A column of this name has a role only if it holds numbers.
    fn numeric_column(&self, name: &str) -> Option<usize> {
        let values = &self.node_values;
        values.find(name).filter(|&column| {
            let mut given = (0..self.node_count()).filter_map(|node| values.get(node, column));
            given.all(|value| value.trim().parse::<f32>().is_ok())
        })
    }

    /// The columns x, y and z, as far as there are two, and x1, x2, …, as far as there are four.
    /// Where there are both, the numbered ones are coordinates only if they begin alike.
    pub(crate) fn coordinate_columns(&self) -> [Vec<usize>; 2] {
        let [named, mut numbered] = [(3, 2), (MAX_DIMENSIONS, 4)].map(|(most, least)| {
            let columns: Vec<_> =
                axis_names(most).iter().map_while(|name| self.numeric_column(name)).collect();
            if columns.len() >= least { columns } else { Vec::new() }
        });
        let value = |node, column| self.node_values.get(node, column).map(str::parse::<f32>);
        let differ = |a, b| (0..self.node_count()).any(|node| value(node, a) != value(node, b));
        if named.iter().zip(&numbered).any(|(&a, &b)| differ(a, b)) {
            numbered.clear();
        }
        [named, numbered]
    }

    fn numbers(&self, column: usize, quantity: Quantity) -> Result<Vec<Option<f32>>> {
        let numbers = (0..self.node_count()).map(|node| {
            let value = self.node_values.get(node, column).map(|value| number(quantity, value));
            value.transpose().map_err(|fault| {
                fault.of(format_args!("node {}", shown(self.ids.get(node)))).in_file(&self.name)
            })
        });
        numbers.collect()
    }

    fn given_positions(&self) -> Result<Option<(Positions, Vec<bool>)>> {
        let mut columns =
            self.coordinate_columns().into_iter().max_by_key(Vec::len).unwrap_or_default();
        // GEXF gives a flat drawing a z of zero.
        let is_zero = |node, column| {
            self.node_values.get(node, column).is_none_or(|z| z.parse().map(f32::to_bits) == Ok(0))
        };
        if columns.len() == 3 && (0..self.node_count()).all(|node| is_zero(node, columns[2])) {
            columns.pop();
        }
        if columns.is_empty() {
            return Ok(None);
        }
        let mut positions = Positions::zeros(columns.len(), self.node_count());
        let mut placed = vec![true; self.node_count()];
        for (axis, column) in columns.into_iter().enumerate() {
            for (node, x) in self.numbers(column, Quantity::COORDINATE)?.into_iter().enumerate() {
                positions.point_mut(node)[axis] = x.unwrap_or(0.0);
                placed[node] &= x.is_some() || axis >= 2;
            }
        }
        Ok(placed.contains(&true).then_some((positions, placed)))
    }

    /// For a file in which we wrote a picture's looks. They give way to the nodes' own attributes.
    pub(crate) fn take_visuals_as_looks(&mut self) {
        for name in ["color", "size"] {
            self.node_values.mark_as_look(&format!("{VISUAL}{name}"));
            if self.node_values.find(name).is_some() {
                self.forget_visual(name);
            }
        }
    }

    pub(crate) fn forget_visual(&mut self, name: &str) {
        let column = self.node_values.find(&format!("{VISUAL}{name}"));
        column.into_iter().for_each(|column| self.node_values.remove(column));
    }

    /// Gives the visual values their plain names, and warns of attributes that only look as if
    /// they had a role.
    pub(crate) fn settle_roles(&mut self) {
        for column in 0..self.node_values.columns.len() {
            let name = self.node_values.name(column);
            if let Some(name) = name.strip_prefix(VISUAL).map(str::to_owned) {
                self.node_values.rename(column, &name);
            }
        }
        let kind = |name| Some(self.node_values.columns[self.node_values.find(name)?].kind());
        let is_text = |name| kind(name) == Some(Kind::Text);
        let numeric = NodeProperty::ALL.iter().copied().filter(|property| !property.is_flag());
        let names = ["x", "y"].into_iter().chain(numeric.clone().map(NodeProperty::name));
        let not_numbers = names.filter(|name| is_text(name) && self.numeric_column(name).is_none());
        let out_of_range = numeric
            .filter(|&property| !must_be_in_range(property) && self.property(property).is_err());
        let unusable: Vec<_> = not_numbers.chain(out_of_range.map(NodeProperty::name)).collect();
        unusable.into_iter().for_each(|name| self.warn_of_no_role(name));
    }

    pub(crate) fn warn_of_no_role(&mut self, name: &str) {
        self.warn(format!(
            "the attribute {name} has values that a layout cannot use, so it is only carried along"
        ));
    }
}
