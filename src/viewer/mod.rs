//! The live window: watch and steer a layout as it runs.

mod annotations;
mod app;
mod camera;
mod canvas;
mod caption;
mod cards;
mod demo;
mod dialogs;
mod document;
mod examples;
mod export;
mod file_dialog;
mod filter;
mod fonts;
mod geography;
mod history;
mod layers;
mod looks;
mod marks;
mod offscreen;
mod opening;
mod overlay;
mod own_looks;
mod panel;
mod rescue;
mod saving;
mod screen;
mod session;
mod shortcuts;
mod steering;
mod stored_view;
#[cfg(test)]
mod tests;
mod window;
mod worker;

use std::path::PathBuf;

pub use examples::Example;
pub use offscreen::time_frame;

use crate::formats::network::Network;
use crate::formats::{Output, replacing};
use crate::map::{Draft, Recipe, unwatched};
use crate::picture::{Color, Style};
use crate::{Error, Graph, Hint, Result};

/// How the window starts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ViewOptions {
    /// The layout and the look, whose width and height are the window's. It has 2 or 3 dimensions, and
    /// a graph whose positions have three opens in three. A GPU solver shares the window's device.
    pub recipe: Recipe,
    /// Whether a graph that has positions is shown in its own colours and sizes, where the style has
    /// its defaults.
    pub own_looks: bool,
    /// Pause after this many steps.
    pub pause_after: Option<u64>,
    /// Close after this many frames, counted from that pause if there is one.
    pub frames: Option<u64>,
    /// Where to save the last of those frames, as a PNG.
    pub screenshot: Option<PathBuf>,
    /// The graph's file, for the title and for [`command_for`](Self::command_for).
    pub input: Option<PathBuf>,
    /// The example that the graph is, if it is one. It then starts as shows it best.
    pub example: Option<Example>,
    /// The caller's arguments for reading it, for that command. Opening another file clears them.
    pub input_arguments: Vec<String>,
    /// Writes a command that repeats what the window shows, for the user to copy. By default the
    /// window shows none.
    pub command_for: Option<CommandFor>,
    /// Puts the hints of the window's messages into words.
    pub hint_words: fn(&Hint) -> String,
    /// Is told the name of the device that lays the graph out, and again whenever that changes.
    pub on_device: fn(&str),
}

/// Takes the options as they now stand, and the least and greatest radius if the user gave the
/// nodes [radii by degree](Graph::radii_by_degree).
type CommandFor = fn(&ViewOptions, Option<(f32, f32)>) -> String;

impl Default for ViewOptions {
    fn default() -> Self {
        let style = Style { background: Color::DARK, width: 1280, height: 800, ..Style::default() };
        Self {
            recipe: Recipe { style, ..Recipe::layout() },
            own_looks: true,
            pause_after: None,
            frames: None,
            screenshot: None,
            input: None,
            example: None,
            input_arguments: Vec::new(),
            command_for: None,
            hint_words: Hint::to_string,
            on_device: |_| {},
        }
    }
}

impl ViewOptions {
    /// Whether it will close by itself, with nobody there to watch or to answer.
    fn is_scripted(&self) -> bool {
        self.frames.is_some()
    }
}

/// Opens the window, and returns when it is closed. `graph` is the network's. Call it once, from
/// the main thread.
pub fn show(network: Network, graph: Graph, options: ViewOptions) -> Result<()> {
    let draft = Draft::from_parts(network.into(), graph, None, &options.recipe, unwatched)?;
    show_draft(draft, options)
}

/// As [`show`], for a network that has been prepared. The options replace its recipe.
pub fn show_draft(draft: Draft, mut options: ViewOptions) -> Result<()> {
    // The draft has taken these in, and they do not hold for the next file that is opened.
    let recipe = &mut options.recipe;
    (recipe.previous, recipe.names, recipe.name_by, recipe.regions_by) = (None, None, None, None);
    (recipe.radii, recipe.keep_positions) = (None, true);
    let ViewOptions { recipe: Recipe { dimensions, .. }, screenshot, .. } = &options;
    if !(2..=3).contains(dimensions) {
        return Err(Error::invalid("the window's number of dimensions", dimensions, "2 or 3"));
    }
    options.recipe.check()?;
    if let Some(path) = screenshot {
        replacing::spare(&draft.input_files(), path)?;
        Output::create(path)?;
    }
    window::run(session::Start::of(document::Document::new(&draft, &mut options)?, options))
}
