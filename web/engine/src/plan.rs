//! What a layout is built from. Among a node's numbers, NaN stands for "not given".

use std::time::Duration;

use forcemap::map::Recipe;
use forcemap::{Graph, GraphBuilder, Model, NodeProperty, Positions, Value};
use js_sys::Array;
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
    pub(crate) recipe: Recipe,
    pub(crate) graph: GraphBuilder,
}

#[wasm_bindgen]
impl Plan {
    /// A plan without nodes, for the job of `map` or of `layout`.
    #[wasm_bindgen(constructor)]
    pub fn new(is_map: bool) -> Self {
        let recipe = if is_map { Recipe::map() } else { Recipe::layout() };
        Self { recipe, graph: Graph::builder() }
    }

    /// The name of the recipe's model.
    pub fn model(&self) -> String {
        self.recipe.model.name().into()
    }

    /// Sets the model.
    pub fn configure(&mut self, settings: Settings) {
        self.recipe.model = settings.0;
    }

    /// Sets another option, which JavaScript has checked to be of the right type.
    pub fn set(&mut self, name: &str, value: &JsValue) -> Result<(), JsError> {
        let text = value.as_string().unwrap_or_default();
        let number = value.as_f64().unwrap_or(f64::NAN);
        let recipe = &mut self.recipe;
        match name {
            "backend" => recipe.backend = text.parse()?,
            "init" => recipe.init = text.parse()?,
            "keepPositions" => recipe.keep_positions |= value.is_truthy(),
            "dimensions" => recipe.dimensions = number as usize,
            "seed" => recipe.seed = number as u64,
            "pack" => recipe.pack = Some(value.is_truthy()),
            "iterations" => recipe.iterations = Some(number as u64),
            "maxIterations" => recipe.max_iterations = number as u64,
            "timeLimit" => recipe.time_limit = Duration::try_from_secs_f64(number).ok(),
            "resolution" => recipe.resolution = number,
            "colorBy" => recipe.style.color_by = text.as_str().into(),
            "sizeBy" => recipe.style.size_by = text.as_str().into(),
            "background" => recipe.style.background = text.parse()?,
            "width" => recipe.style.width = number as u32,
            "height" => recipe.style.height = number as u32,
            "title" => recipe.style.title = Some(text),
            "pageAttributes" => {
                let listed = if value.is_string() { Array::of1(value) } else { Array::from(value) };
                recipe.style.page_attributes =
                    Some(listed.iter().filter_map(|name| name.as_string()).collect());
            }
            _ => return Err(JsError::new(&format!("there is no option {name}"))),
        }
        Ok(())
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
    pub fn positions(mut self, mut coordinates: Vec<f32>) -> Result<Self, JsError> {
        let points = coordinates.chunks(self.recipe.dimensions.max(1));
        let placed: Vec<_> = points.map(|point| !point.iter().any(|x| x.is_nan())).collect();
        coordinates.iter_mut().filter(|x| x.is_nan()).for_each(|x| *x = 0.0);
        self.graph = self
            .graph
            .positions(Positions::new(self.recipe.dimensions, coordinates)?)
            .placed(placed);
        Ok(self)
    }
}
