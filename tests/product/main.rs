//! Files, pictures, the command line and the window, as users meet them.

mod command_line;
mod common;
mod corpus;
mod damage;
mod endings;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod geography;
mod graphs;
mod hints;
mod imports;
mod job;
mod legends;
mod manual;
mod maps;
mod misleading;
mod node_properties;
mod noise;
mod other_formats;
mod pages;
mod pictures;
mod planted;
mod readers;
mod reference_images;
mod regions;
mod release;
mod reported;
mod round_trips;
#[cfg(feature = "serde")]
mod serialization;
mod shapes;
mod tables;
mod threads;
mod window;
mod writers;
