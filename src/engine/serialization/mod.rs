//! serde for graphs, positions, models and communities.
//!
//! Each is stored as a plain form of what its constructor takes, and comes back through that
//! constructor, so a stored value is checked like any other. No form has untagged or skipped
//! fields, which formats that do not describe themselves could not read.

mod communities;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Graph, Model, NodeProperty, Positions, Result, Value};

/// Implements both traits for a type, by way of its form's `of` and `build`.
macro_rules! stored_as {
    ($kind:ty, $form:ty) => {
        impl serde::Serialize for $kind {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&<$form>::of(self), serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $kind {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                let form: $form = serde::Deserialize::deserialize(source)?;
                form.build().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use stored_as;

stored_as!(Positions, PositionsForm<'_>);
stored_as!(Graph, GraphForm);
stored_as!(Model, ModelForm);
stored_as!(crate::Communities, communities::CommunitiesForm);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Positions", deny_unknown_fields)]
struct PositionsForm<'a> {
    dimensions: usize,
    coordinates: Cow<'a, [f32]>,
}

impl<'a> PositionsForm<'a> {
    fn of(positions: &'a Positions) -> Self {
        Self { dimensions: positions.dimensions(), coordinates: positions.as_slice().into() }
    }

    fn build(self) -> Result<Positions> {
        Positions::new(self.dimensions, self.coordinates.into_owned())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Graph", deny_unknown_fields)]
struct GraphForm {
    nodes: usize,
    edges: Vec<(u32, u32, f32)>,
    #[serde(default)]
    undirected: bool,
    #[serde(default)]
    self_loops: usize,
    /// Only those in which some node differs from the default.
    #[serde(default)]
    properties: BTreeMap<String, Vec<Option<f32>>>,
    positions: Option<Positions>,
    placed: Option<Vec<bool>>,
}

impl GraphForm {
    fn of(graph: &Graph) -> Self {
        let given = NodeProperty::ALL.iter().filter(|&&property| {
            graph.property(property).any(|value| value != property.default_value())
        });
        Self {
            nodes: graph.node_count(),
            edges: graph.edges().map(|edge| (edge.source, edge.target, edge.weight)).collect(),
            undirected: graph.undirected,
            self_loops: graph.self_loops,
            properties: given
                .map(|&property| (property.to_string(), graph.property(property).collect()))
                .collect(),
            positions: graph.start.as_ref().map(|start| start.positions.clone()),
            placed: graph.start.as_ref().map(|start| start.placed.clone()),
        }
    }

    fn build(self) -> Result<Graph> {
        let mut builder = Graph::builder()
            .nodes(self.nodes)
            .weighted_edges(self.edges)
            .undirected(self.undirected);
        for (name, values) in self.properties {
            builder = builder.property(name.parse()?, values);
        }
        if let Some(positions) = self.positions {
            builder = builder.positions(positions);
        }
        if let Some(placed) = self.placed {
            builder = builder.placed(placed);
        }
        let mut graph = builder.build()?;
        graph.self_loops = graph.self_loops.saturating_add(self.self_loops);
        Ok(graph)
    }
}

/// A setting that is not listed has its default.
#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Model", deny_unknown_fields)]
struct ModelForm {
    name: String,
    #[serde(default)]
    numbers: BTreeMap<String, f32>,
    #[serde(default)]
    switches: BTreeMap<String, bool>,
}

impl ModelForm {
    fn of(model: &Model) -> Self {
        let mut form = Self { name: model.name().to_owned(), ..Self::default() };
        for setting in model.settings() {
            match setting.value {
                Value::Number(number) => _ = form.numbers.insert(setting.name.into(), number),
                Value::Switch(on) => _ = form.switches.insert(setting.name.into(), on),
                // Only a setting whose default it is can have this value.
                Value::Auto => {}
            }
        }
        form
    }

    fn build(self) -> Result<Model> {
        let mut model: Model = self.name.parse()?;
        let numbers = self.numbers.iter().map(|(name, &number)| (name, Value::Number(number)));
        let switches = self.switches.iter().map(|(name, &on)| (name, Value::Switch(on)));
        numbers.chain(switches).try_for_each(|(name, value)| model.set(name, value))?;
        Ok(model)
    }
}
