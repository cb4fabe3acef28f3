//! The library's engine, through its public interface, on every backend.

mod agreement;
mod changes;
mod common;
mod communities;
mod edits;
mod ending;
mod faults;
mod frames;
mod gephi;
mod graph;
mod hard_inputs;
mod large_runs;
mod models;
mod neighbor_embedding;
mod own_device;
mod packing;
mod placement;
mod properties;
mod quality;
mod starts;
mod weights;
