//! A map that was saved, as it was.

use super::events::Notifier;
use super::{Draft, Input, Map, ProgressCallback, Recipe, Stage, settings};
use crate::formats::network::Network;
use crate::{Model, Result};

impl Map {
    /// Opens a graph file with positions, or a graph with its table of positions as the nodes. Nothing
    /// is laid out, and the regions, names and colours are those that were stored.
    ///
    /// The recipe gives the look, the outputs and any further names. A file without regions makes no
    /// atlas, and gets communities only if its colours show them.
    ///
    /// # Errors
    ///
    /// If the files cannot be read, or a node has no position.
    pub fn open(input: &Input, recipe: &Recipe, watch: impl ProgressCallback) -> Result<Self> {
        recipe.check()?;
        let notifier = &mut Notifier::new(watch);
        let recipe = Recipe { keep_positions: true, ..recipe.clone() };
        let network = notifier.stage(Stage::Reading, |_| input.read(&recipe))?;
        Self::restore(network, recipe, notifier)
    }

    /// As [`open`](Self::open), for a network that has been read.
    pub fn from_stored(
        network: Network,
        recipe: &Recipe,
        watch: impl ProgressCallback,
    ) -> Result<Self> {
        recipe.check()?;
        Self::restore(network, recipe.clone(), &mut Notifier::new(watch))
    }

    fn restore(network: Network, mut recipe: Recipe, notifier: &mut Notifier<'_>) -> Result<Self> {
        let positions = network.positions()?;
        if !network.has_stored_regions() {
            (recipe.model, recipe.style.atlas, recipe.communities) =
                (Model::default(), false, false);
        }
        recipe.model = settings::model(&network).unwrap_or(recipe.model);
        (recipe.previous, recipe.regions_by, recipe.name_by) = (None, None, None);
        let mut draft = Draft::build(network, &recipe, notifier)?;
        draft.adopt_regions(&positions)?;
        draft.prepare(Some(&positions), notifier)?.into_map(positions, notifier)
    }
}
