//! Files, pictures, the command line and the window, as users meet them.

mod columns;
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
mod help;
mod hidden_edges;
mod hints;
mod imports;
mod job;
mod landmarks;
mod legends;
mod lettering;
mod made_networks;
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
mod random_tables;
mod readers;
mod reference_images;
mod regions;
mod release;
mod reported;
mod round_trips;
#[cfg(feature = "serde")]
mod serialization;
mod shapes;
mod table_cases;
mod tables;
mod threads;
mod updates;
mod window;
mod writers;
