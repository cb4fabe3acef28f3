//! The force models: their settings, and the laws and motion that each is made of.

mod far_field;
mod forceatlas2;
mod fruchterman_reingold;
pub(crate) mod laws;
pub(crate) mod momentum;
mod neighbor_embedding;
mod rules;
mod setting;
mod spring;
pub(crate) mod step_control;
mod strength;
pub(crate) mod temperature;
mod weights;
mod yifan_hu;

use std::str::FromStr;

pub(crate) use far_field::FarField;
pub use forceatlas2::ForceAtlas2;
pub use fruchterman_reingold::FruchtermanReingold;
pub(crate) use laws::{Attraction, Gravity, Repulsion};
pub use neighbor_embedding::NeighborEmbedding;
pub(crate) use neighbor_embedding::{MOST_COVERED, ROOM};
pub(crate) use rules::{GraphStatistics, Motion, Rules};
pub use setting::{Setting, Value};
pub use spring::Spring;
pub(crate) use step_control::{MoveSums, StepControl, Totals};
pub(crate) use strength::Strength;
pub(crate) use weights::{WeightRule, WeightStatistics};
pub use yifan_hu::YifanHu;

use crate::engine::graph::Csr;
use crate::{Error, Result};

/// A force model with its settings.
///
/// ```
/// use forcemap::{ForceAtlas2, Model, Value};
///
/// let mut settings = ForceAtlas2::default();
/// settings.lin_log = true;
///
/// let mut by_name: Model = "forceatlas2".parse()?;
/// by_name.set("lin_log", Value::Switch(true))?;
/// assert_eq!(by_name, settings.into());
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Model {
    /// Gephi's algorithm, for social and other scale-free networks.
    ForceAtlas2(ForceAtlas2),
    /// A spring embedder with local temperatures, for diagrams.
    Spring(Spring),
    /// The classic model with a cooling temperature.
    FruchtermanReingold(FruchtermanReingold),
    /// A spring-electrical model with an adaptive step, for meshes.
    YifanHu(YifanHu),
    /// Heavy-tailed forces that let long edges go, for a map of a large graph with distinct cells.
    NeighborEmbedding(NeighborEmbedding),
}

/// Evaluates one expression on whichever settings the model holds.
macro_rules! with_settings {
    ($model:expr, $settings:ident => $body:expr) => {
        match $model {
            Model::ForceAtlas2($settings) => $body,
            Model::Spring($settings) => $body,
            Model::FruchtermanReingold($settings) => $body,
            Model::YifanHu($settings) => $body,
            Model::NeighborEmbedding($settings) => $body,
        }
    };
}

impl Model {
    /// Every model, with its default settings.
    pub fn all() -> Vec<Self> {
        vec![
            ForceAtlas2::default().into(),
            Spring::default().into(),
            FruchtermanReingold::default().into(),
            YifanHu::default().into(),
            NeighborEmbedding::default().into(),
        ]
    }

    /// The name that [`str::parse`] and the command line take.
    pub fn name(&self) -> &'static str {
        match self {
            Self::ForceAtlas2(_) => "forceatlas2",
            Self::Spring(_) => "spring",
            Self::FruchtermanReingold(_) => "fruchterman-reingold",
            Self::YifanHu(_) => "yifan-hu",
            Self::NeighborEmbedding(_) => "neighbor-embedding",
        }
    }

    /// Its settings, with their current values.
    pub fn settings(&self) -> Vec<Setting> {
        with_settings!(self, settings => settings.settings())
    }

    /// Changes a setting by name. A setting of another model is an error.
    pub fn set(&mut self, name: &str, value: Value) -> Result<()> {
        let settings = self.settings();
        let Some(setting) = settings.iter().find(|setting| setting.name == name) else {
            let names = Vec::from_iter(settings.iter().map(|setting| setting.name)).join(", ");
            let refusal = format!("the {} model has no setting {name}", self.name());
            return Err(Error::Unsupported(format!("{refusal}; its settings are {names}")));
        };
        setting.check(value)?;
        with_settings!(self, settings => settings.assign(name, value));
        Ok(())
    }

    pub(crate) fn check(&self, dimensions: usize) -> Result<()> {
        if matches!(self, Self::Spring(_) | Self::NeighborEmbedding(_)) && dimensions > 3 {
            let message = format!("the {} model works in 2 or 3 dimensions", self.name());
            return Err(Error::Unsupported(message));
        }
        self.settings().iter().try_for_each(|setting| setting.check(setting.value))
    }

    /// Only ForceAtlas2 knows masses. The others treat all nodes alike.
    pub(crate) fn uses_masses(&self) -> bool {
        matches!(self, Self::ForceAtlas2(_))
    }

    /// Whether edges pull by their share of the weight at their ends.
    pub(crate) fn uses_affinities(&self) -> bool {
        matches!(self, Self::NeighborEmbedding(_))
    }

    /// The same edges, weighted as this model reads them. Its communities go by that too.
    pub(crate) fn weigh(&self, csr: &Csr) -> Csr {
        match self {
            Self::NeighborEmbedding(settings) => settings.strength(csr).of_all(csr),
            Self::ForceAtlas2(settings) => {
                settings.weight_rule(&WeightStatistics::of(csr)).apply_to_all(csr)
            }
            _ => csr.unweighted(),
        }
    }

    pub(crate) fn prevents_overlap(&self) -> bool {
        match self {
            Self::ForceAtlas2(settings) => settings.prevent_overlap,
            Self::NeighborEmbedding(settings) => settings.prevent_overlap,
            _ => false,
        }
    }

    pub(crate) fn inverts_weights(&self) -> bool {
        match self {
            Self::ForceAtlas2(settings) => settings.invert_weights,
            Self::NeighborEmbedding(settings) => settings.invert_weights,
            _ => false,
        }
    }

    /// Whether an edge of weight 0 pulls less than any other.
    pub(crate) fn lets_zero_weights_go(&self) -> bool {
        match self {
            Self::ForceAtlas2(settings) => settings.edge_weight_influence != 0.0,
            Self::NeighborEmbedding(settings) => {
                settings.edge_weight_influence != Some(0.0) && !settings.invert_weights
            }
            _ => false,
        }
    }

    pub(crate) fn fits_to_fixed(&self) -> bool {
        with_settings!(self, settings => settings.fit_to_fixed)
    }

    pub(crate) fn rules(&self, statistics: &GraphStatistics<'_>) -> Rules {
        with_settings!(self, settings => settings.rules(statistics))
    }
}

impl Default for Model {
    fn default() -> Self {
        ForceAtlas2::default().into()
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let named = Self::all().into_iter().map(|model| (model.name(), model));
        crate::engine::support::choose("the model", name, named)
    }
}
