//! The options of a job, by name. The command's flags and their help, Python's arguments,
//! JavaScript's options and the command that the window shows all follow from one list.
//!
//! ```
//! use forcemap::map::Recipe;
//! use forcemap::map::options::Options;
//!
//! let mut options = Options::default();
//! options.set("width", ["800"])?;
//! assert_eq!(options.job(Recipe::map())?.recipe.style.height, 800);
//! # Ok::<(), forcemap::Error>(())
//! ```

mod field;
mod list;
mod option;

use std::ffi::OsString;

pub use self::list::*;
pub use self::option::{Group, Job, JobOption};
use super::{Input, Recipe};
use crate::picture::SizeBy;
use crate::{Error, Init, Result};

/// The options that a user has given, with their values as text.
#[derive(Clone, Debug, Default)]
pub struct Options(Vec<(&'static JobOption, Vec<OsString>)>);

impl Options {
    /// Gives the option of this name a value, or if it takes a list, any number of them.
    pub fn set(
        &mut self,
        name: &str,
        values: impl IntoIterator<Item: Into<OsString>>,
    ) -> Result<()> {
        self.set_among(&GROUPS, name, values)
    }

    /// The same for some groups alone, so that a small program need not link what the others call.
    pub fn set_among(
        &mut self,
        groups: &[Group],
        name: &str,
        values: impl IntoIterator<Item: Into<OsString>>,
    ) -> Result<()> {
        let option = groups.iter().flat_map(|group| group.options).find(|own| own.name == name);
        let option =
            option.ok_or_else(|| Error::Unsupported(format!("there is no option {name}")))?;
        self.0.push((option, values.into_iter().map(Into::into).collect()));
        Ok(())
    }

    /// Whether the option of this name was given.
    pub fn has(&self, name: &str) -> bool {
        self.iter().any(|(option, _)| option.name == name)
    }

    /// Those that were given, in that order.
    pub fn iter(&self) -> impl Iterator<Item = (&'static JobOption, &[OsString])> {
        self.0.iter().map(|(option, values)| (*option, &values[..]))
    }

    /// The job that they make of a recipe. Its input has no path yet.
    ///
    /// # Errors
    ///
    /// If an option cannot take its value, which [`Error::InvalidValue`] then names as its place, if
    /// two do not go together, or if a file of names or a previous map cannot be read.
    pub fn job(&self, recipe: Recipe) -> Result<Job> {
        let mut job = Job { input: Input::new(""), recipe };
        self.iter().try_for_each(|(option, values)| option.set(&mut job, values))?;
        self.complete(&mut job.recipe);
        job.recipe.check_values().map(|()| job)
    }

    /// Sets the defaults that follow from other options.
    fn complete(&self, recipe: &mut Recipe) {
        let style = &mut recipe.style;
        match (self.has("width"), self.has("height")) {
            (true, false) => style.height = style.width,
            (false, true) => style.width = style.height,
            _ => {}
        }
        if !self.has("size_by") && (recipe.route_edges || recipe.model.prevents_overlap()) {
            style.size_by = SizeBy::Layout;
        }
        recipe.looks = style.atlas || self.has("color_by") || self.has("size_by");
        if self.has("init") {
            recipe.keep_positions = recipe.init == Init::Auto;
        }
    }
}
