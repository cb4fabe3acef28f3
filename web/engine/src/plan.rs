//! What a layout is built from. Among a node's numbers, NaN stands for "not given".

use forcemap::{
    Backend, Graph, GraphBuilder, Init, Layout, LayoutBuilder, Model, NodeProperty, Positions,
    Value,
};
use wasm_bindgen::prelude::*;

/// A model with its settings.
#[wasm_bindgen]
pub struct Settings(pub(crate) Model);

#[wasm_bindgen]
impl Settings {
    /// The model of this name, with its defaults.
    #[wasm_bindgen(constructor)]
    pub fn new(model: &str) -> Result<Self, JsError> {
        Ok(Self(model.parse()?))
    }

    /// `null` leaves a setting to the layout.
    pub fn set(&mut self, name: &str, value: &JsValue) -> Result<(), JsError> {
        let number = value.as_f64().map(|number| Value::Number(number as f32));
        let known = value.as_bool().map(Value::Switch).or(number);
        let refusal =
            || JsError::new(&format!("the setting {name} must be a number, true or false"));
        Ok(self
            .0
            .set(name, known.or(value.is_null().then_some(Value::Auto)).ok_or_else(refusal)?)?)
    }
}

/// A graph, and the choices that are made before its layout starts.
#[wasm_bindgen]
pub struct Plan {
    graph: GraphBuilder,
    backend: Backend,
    init: Init,
    dimensions: usize,
    seed: u64,
    pack: Option<bool>,
}

#[wasm_bindgen]
impl Plan {
    /// A plan without nodes.
    #[wasm_bindgen(constructor)]
    pub fn new(
        backend: &str,
        init: &str,
        dimensions: usize,
        seed: f64,
        pack: Option<bool>,
    ) -> Result<Self, JsError> {
        let (backend, init) = (backend.parse()?, init.parse()?);
        Ok(Self { graph: Graph::builder(), backend, init, dimensions, seed: seed as u64, pack })
    }

    /// `ends` has a source and a target for each edge.
    pub fn edges(
        mut self,
        nodes: usize,
        ends: &[u32],
        weights: Option<Vec<f32>>,
        undirected: bool,
    ) -> Self {
        let pairs = ends.as_chunks().0.iter().map(|&[source, target]| (source, target));
        let graph = self.graph.nodes(nodes).edges(pairs).undirected(undirected);
        self.graph = weights.into_iter().fold(graph, GraphBuilder::weights);
        self
    }

    /// Sets the mass, the size or the fixed flag of each node.
    pub fn property(mut self, name: &str, values: &[f32]) -> Result<Self, JsError> {
        let property: NodeProperty = name.parse()?;
        self.graph =
            self.graph.property(property, values.iter().map(|&x| (!x.is_nan()).then_some(x)));
        Ok(self)
    }

    /// Sets where the nodes start.
    pub fn positions(mut self, mut coordinates: Vec<f32>) -> Result<Self, JsError> {
        let points = coordinates.chunks(self.dimensions.max(1));
        let placed: Vec<_> = points.map(|point| !point.iter().any(|x| x.is_nan())).collect();
        coordinates.iter_mut().filter(|x| x.is_nan()).for_each(|x| *x = 0.0);
        self.graph =
            self.graph.positions(Positions::new(self.dimensions, coordinates)?).placed(placed);
        Ok(self)
    }
}

impl Plan {
    pub(crate) fn into_builder(self) -> forcemap::Result<LayoutBuilder> {
        let builder = Layout::builder(self.graph.build()?).backend(self.backend).init(self.init);
        Ok(builder.dimensions(self.dimensions).seed(self.seed).pack(self.pack))
    }
}
