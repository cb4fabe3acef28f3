//! The layout engine: graphs in, positions out.
//!
//! Its folders are private, so the layers above can use only what this file lists.

mod communities;
mod graph;
mod layout;
mod limits;
mod model;
mod packing;
mod placement;
mod quality;
#[cfg(feature = "serde")]
mod serialization;
mod solver;
pub(crate) mod support;
mod system;

pub use self::communities::{Communities, Leiden};
pub use self::graph::{Edge, Graph, GraphBuilder, NodeProperty, generate};
pub use self::layout::{Edit, Layout, LayoutBuilder, Outcome, Progress, Until};
pub use self::limits::{MAX_DIMENSIONS, MAX_EDGES, MAX_NODES};
pub use self::model::{
    ForceAtlas2, FruchtermanReingold, Model, NeighborEmbedding, Setting, Spring, Value, YifanHu,
};
pub use self::packing::pack;
pub use self::placement::{Earlier, Init};
pub use self::quality::Quality;
pub use self::solver::{Backend, Measurement};
pub use self::support::positions::Positions;
pub use self::support::silence_caught_panics;
#[cfg(feature = "gpu")]
pub use self::{
    layout::StepTimes,
    solver::choice::GpuVerdict,
    solver::gpu::{Ceilings, Gpu, GpuUsage, PassTime},
};

// The graph's rows, Leiden's steps and the checks of input, for the rest of this crate.
pub(crate) use self::communities::{Belonging, leiden, top_level};
pub(crate) use self::graph::{Csr, Part, Partition, Start};
pub(crate) use self::limits::{Quantity, check_count, check_dimensions, check_graph_size};
pub(crate) use self::system::{Aim, World};
#[cfg(feature = "serde")]
pub(crate) use self::{graph::check_node, serialization::stored_as};

// For drawing with the solver's device.
#[cfg(feature = "gpu")]
pub(crate) use self::solver::choice::Launch;
#[cfg(all(test, feature = "gpu"))]
pub(crate) use self::solver::gpu::tests as gpu_tests;
#[cfg(feature = "gpu")]
pub(crate) use self::solver::gpu::{adapters, channel::Channel, types::encode};
