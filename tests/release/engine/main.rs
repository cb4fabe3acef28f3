//! The library's engine, through its public interface, on every backend.

mod agreement;
mod changes;
mod common;
mod embedding;
mod faults;
mod gephi;
mod graph;
mod hard_inputs;
mod models;
mod placement;
mod properties;
mod quality;
