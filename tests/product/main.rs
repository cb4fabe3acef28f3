//! Files, pictures, the command line and the window, as users meet them.

mod command_line;
mod common;
mod corpus;
mod damage;
mod endings;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod geography;
mod given_names;
mod graphs;
mod hints;
mod imports;
mod job;
mod landmarks;
mod legends;
mod lettering;
mod manual;
mod maps;
mod misleading;
mod names;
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
