//! What the regions are called, and the map that they go on from.

use std::path::PathBuf;

use forcemap::map::{Previous, Recipe, RegionNames};

use crate::console::Done;

#[derive(clap::Args)]
pub struct NamingOptions {
    /// Name the regions after the words in this node attribute [default: the label]
    #[arg(long, value_name = "ATTRIBUTE")]
    name_by: Option<String>,
    /// Take the names from a table that --regions wrote, and that you have edited
    #[arg(long, value_name = "FILE")]
    pub names: Option<PathBuf>,
    /// An earlier output with positions, whose arrangement and regions the new map keeps
    #[arg(long, value_name = "FILE")]
    pub previous: Option<PathBuf>,
}

impl NamingOptions {
    /// These options as they would be typed.
    #[cfg(feature = "viewer")]
    pub fn arguments(&self) -> Vec<String> {
        let [names, previous] =
            [&self.names, &self.previous].map(|path| Some(path.as_ref()?.display().to_string()));
        let valued =
            [("--name-by", self.name_by.clone()), ("--names", names), ("--previous", previous)];
        super::given(valued).collect()
    }

    pub fn apply_to(&self, recipe: &mut Recipe) -> Done {
        recipe.name_by.clone_from(&self.name_by);
        recipe.names = self.names.as_ref().map(RegionNames::read).transpose()?;
        recipe.previous = self.previous.as_ref().map(Previous::read).transpose()?;
        Ok(())
    }
}
