//! The whole job, from a network to positions, named regions and any output.
//!
//! ```no_run
//! use forcemap::formats::{Network, ReadOptions};
//! use forcemap::map::{Map, Recipe};
//!
//! let network = Network::read("friends.csv", &ReadOptions::default())?;
//! let map = Map::make(network, &Recipe::map())?;
//! map.save("map.png")?;
//! # Ok::<(), forcemap::Error>(())
//! ```
//!
//! [`Map::make`] prepares a [`Draft`] and [finishes](Draft::finish) it. Take those steps yourself to
//! follow their [`Event`]s, to cancel them, or to step the layout by hand. [`Map::open`] opens a map that
//! was saved.

mod arranging;
mod draft;
mod events;
mod finding;
mod graph;
mod inheritance;
mod input;
mod name_table;
mod opening;
pub mod options;
mod own_groups;
mod parts;
mod paths;
mod previous;
mod recipe;
mod recording;
mod region_table;
mod run;
mod saving;
pub(crate) mod settings;

use std::sync::{Arc, OnceLock};

pub use self::draft::Draft;
use self::events::Notifier;
pub use self::events::{Ending, Event, ProgressCallback, Stage, unwatched};
pub use self::input::Input;
pub use self::previous::Previous;
pub use self::recipe::Recipe;
pub use self::saving::{Saved, Staged};
use crate::formats::Drawing;
use crate::formats::network::Network;
use crate::picture::Painter;
pub use crate::regions::given::RegionNames;
pub use crate::regions::lineage::Changes;
pub use crate::regions::table::Region;
pub use crate::regions::{Level, Regions};
use crate::{Bends, Positions, Result, Warning};

/// A network that has been laid out, ready to be saved.
#[derive(Clone, Debug)]
pub struct Map {
    draft: Draft,
    positions: Positions,
    /// The job leaves it for later unless it knows that an output needs it.
    painter: Arc<OnceLock<Painter>>,
    bends: Option<Bends>,
    ending: Option<Ending>,
    animation: Option<Vec<u8>>,
    /// Whether its progress callback cut the job short.
    is_interrupted: bool,
}

impl Map {
    /// Does the whole job.
    ///
    /// # Errors
    ///
    /// If the recipe does not suit the network, the device fails, or the layout diverges.
    pub fn make(network: Network, recipe: &Recipe) -> Result<Self> {
        Draft::new(network, recipe, unwatched)?.finish(unwatched)
    }

    /// What it was made from: the network, its graph and its regions.
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// Where the nodes are.
    pub fn positions(&self) -> &Positions {
        &self.positions
    }

    /// The table of its regions: the continents, the communities and the districts.
    pub fn regions(&self) -> Result<Vec<Region>> {
        Ok(self.draft.regions()?.table(&self.positions))
    }

    /// The bends of the edges, if they were routed.
    pub fn bends(&self) -> Option<&Bends> {
        self.bends.as_ref()
    }

    /// How the layout ended, unless the caller [gave the positions](Draft::at).
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// What reading, preparing and laying out had to assume or leave out.
    pub fn warnings(&self) -> &[Warning] {
        self.draft.warnings()
    }

    /// A line that says what its web page holds and leaves out. It has a hint if there is more to hold.
    pub fn page_contents(&self) -> Result<Warning> {
        self.painter(&mut Notifier::new(unwatched))?.page_contents(self.draft.network())
    }

    /// Fails now if its style does not suit its network, as saving a picture would.
    pub fn check_style(&self) -> Result<()> {
        self.painter(&mut Notifier::new(unwatched)).map(drop)
    }

    fn painter(&self, notifier: &mut Notifier<'_>) -> Result<&Painter> {
        draft::kept_in(&self.painter, || self.draft.painter(notifier))
    }

    fn drawing(&self) -> Result<Drawing<'_>> {
        Ok(Drawing { bends: self.bends(), ..Drawing::new(self.draft.network(), &self.positions)? })
    }
}
