//! What a layout is built from. Among a node's numbers, NaN stands for "not given".

use forcemap::map::Recipe;
use forcemap::map::options::{self, Group, Job, Options};
use forcemap::{Graph, GraphBuilder, Model, NodeProperty, Positions, Value};
use wasm_bindgen::prelude::*;

/// The plain engine leaves out the options that would link in the readers of files.
pub const GROUPS: &[Group] =
    if cfg!(feature = "files") { &options::GROUPS } else { &[options::RUNNING] };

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
        let value = match (value.as_bool(), value.as_f64()) {
            (Some(on), _) => Value::Switch(on),
            (_, Some(number)) => Value::Number(number as f32),
            _ if value.is_null() => Value::Auto,
            _ => {
                let refusal = format!("the setting {name} must be a number, true or false");
                return Err(JsError::new(&refusal));
            }
        };
        Ok(self.0.set(name, value)?)
    }
}

/// A graph, and the recipe for it.
#[wasm_bindgen]
pub struct Plan {
    preset: Recipe,
    options: Options,
    keeps_positions: bool,
    pub(crate) graph: GraphBuilder,
}

#[wasm_bindgen]
impl Plan {
    /// A plan without nodes, for the job of `map` or of `layout`.
    #[wasm_bindgen(constructor)]
    pub fn new(is_map: bool) -> Self {
        let preset = if is_map { Recipe::map() } else { Recipe::layout() };
        Self {
            preset,
            options: Options::default(),
            keeps_positions: !is_map,
            graph: Graph::builder(),
        }
    }

    /// The name of the recipe's model.
    pub fn model(&self) -> String {
        self.preset.model.name().into()
    }

    /// Sets the model.
    pub fn configure(&mut self, settings: Settings) {
        self.preset.model = settings.0;
    }

    /// Sets an option of the job, by its name in snake case.
    pub fn set(&mut self, name: &str, values: Vec<String>) -> Result<(), JsError> {
        Ok(self.options.set_among(GROUPS, name, values)?)
    }

    /// Has the nodes start at their positions, whatever `init` says.
    pub fn keep_positions(&mut self) {
        self.keeps_positions = true;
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
        self.graph = self.graph.nodes(nodes).edges(pairs).undirected(undirected);
        if let Some(weights) = weights {
            self.graph = self.graph.weights(weights);
        }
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
    pub fn positions(
        mut self,
        dimensions: usize,
        mut coordinates: Vec<f32>,
    ) -> Result<Self, JsError> {
        let points = coordinates.chunks(dimensions.max(1));
        let placed: Vec<_> = points.map(|point| !point.iter().any(|x| x.is_nan())).collect();
        coordinates.iter_mut().filter(|x| x.is_nan()).for_each(|x| *x = 0.0);
        self.graph = self.graph.positions(Positions::new(dimensions, coordinates)?).placed(placed);
        Ok(self)
    }
}

impl Plan {
    pub(crate) fn job(&self, device: Option<crate::Device>) -> forcemap::Result<Job> {
        let mut job = self.options.job(self.preset.clone())?;
        job.recipe.keep_positions = self.keeps_positions;
        job.recipe.gpu = device.map(|device| device.0);
        Ok(job)
    }
}
