//! Every public item of the second release, with its signature.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::ops::{ControlFlow, Index, RangeInclusive};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use forcemap::formats::{
    Drawing, Format, Look, NegativeWeights, Network, NodeFile, Output, ReadOptions, Reading, Shape,
};
use forcemap::picture::{Animation, Color, ColorBy, ColorScale, Painter, SizeBy, Style};
use forcemap::viewer::{self, ViewOptions};
use forcemap::{
    Backend, Bends, Communities, Edge, Edit, Error, ForceAtlas2, FruchtermanReingold, Gpu, Graph,
    GraphBuilder, Hint, Init, Layout, LayoutBuilder, Leiden, Measurement, Model, NeighborEmbedding,
    NodeProperty, Outcome, Positions, Progress, Quality, Result, Setting, Spring, Until, Value,
    Warning, YifanHu, generate, wgpu,
};
#[cfg(feature = "petgraph")]
use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

/// Defines each function anew, as a call of the type's or the module's own. `it` is `self`.
macro_rules! functions {
    ($owner:ident: $(
        fn $name:ident $(<$generic:tt>)? ($($argument:ident: $kind:ty),*) $(-> $result:ty)?;
    )*) => {
        const _: () = {$(
            fn $name $(<$generic>)? ($($argument: $kind),*) $(-> $result)? {
                $owner::$name($($argument),*)
            }
        )*};
    };
}

macro_rules! fields {
    ($owner:ty: $($name:tt: $kind:ty),* $(,)?) => {
        const _: fn($owner) = |it| { $(let _: $kind = it.$name;)* };
    };
}

macro_rules! variants {
    ($owner:ident: $($name:ident $(($kind:ty))?),* $(,)?) => {
        const _: fn() = || { $(let _: $owner = $owner::$name $((some::<$kind>()))?;)* };
    };
}

/// The type is also `Send` and `Sync`.
macro_rules! traits {
    ($owner:ty: $($bounds:tt)*) => {
        const _: fn() = || {
            fn implements<T: Send + Sync + $($bounds)*>() {}
            implements::<$owner>();
        };
    };
}

fn some<T>() -> T {
    unreachable!("this program is never run")
}

// Graphs.

traits! { Graph: Clone + Debug }
functions! { Graph:
    fn to_builder(it: &Graph) -> GraphBuilder;
    fn from_edges(edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Graph>;
    fn from_weighted_edges(edges: impl IntoIterator<Item = (u32, u32, f32)>) -> Result<Graph>;
    fn builder() -> GraphBuilder;
    fn node_count(it: &Graph) -> usize;
    fn edge_count(it: &Graph) -> usize;
    fn self_loop_count(it: &Graph) -> usize;
    fn pair_count(it: &Graph) -> usize;
    fn component_count(it: &Graph) -> usize;
    fn edges(it: &Graph) -> impl Iterator<Item = Edge>;
    fn degrees(it: &Graph) -> impl ExactSizeIterator<Item = usize> + Clone;
    fn neighbors(it: &Graph, node: u32) -> Result<impl Iterator<Item = u32>>;
    fn is_undirected(it: &Graph) -> bool;
    fn sizes(it: &Graph) -> impl ExactSizeIterator<Item = f32> + Clone;
    fn masses(it: &Graph) -> impl ExactSizeIterator<Item = Option<f32>> + Clone;
    fn fixed(it: &Graph) -> impl ExactSizeIterator<Item = bool> + Clone;
    fn property(it: &Graph, property: NodeProperty)
        -> impl ExactSizeIterator<Item = Option<f32>> + Clone;
    fn radii_by_degree(it: &Graph, least: f32, most: f32) -> Result<Vec<f32>>;
}
#[cfg(feature = "serde")]
traits! { Graph: serde::Serialize + serde::de::DeserializeOwned }
const _: [usize; 3] = [forcemap::MAX_NODES, forcemap::MAX_EDGES, forcemap::MAX_DIMENSIONS];

#[cfg(feature = "petgraph")]
fn from_petgraph<G>(graph: G, weight: impl FnMut(G::EdgeRef) -> f32) -> Result<Graph>
where
    G: GraphProp + IntoEdgeReferences + IntoNodeIdentifiers + NodeIndexable,
{
    Graph::from_petgraph::<G>(graph, weight)
}

traits! { GraphBuilder: Clone + Debug + Default }
functions! { GraphBuilder:
    fn nodes(it: GraphBuilder, count: usize) -> GraphBuilder;
    fn edges(it: GraphBuilder, edges: impl IntoIterator<Item = (u32, u32)>) -> GraphBuilder;
    fn weighted_edges(it: GraphBuilder, edges: impl IntoIterator<Item = (u32, u32, f32)>)
        -> GraphBuilder;
    fn weights(it: GraphBuilder, weights: impl IntoIterator<Item = f32>) -> GraphBuilder;
    fn undirected(it: GraphBuilder, undirected: bool) -> GraphBuilder;
    fn property(
        it: GraphBuilder,
        property: NodeProperty,
        values: impl IntoIterator<Item = impl Into<Option<f32>>>
    ) -> GraphBuilder;
    fn masses(it: GraphBuilder, masses: impl IntoIterator<Item = impl Into<Option<f32>>>)
        -> GraphBuilder;
    fn sizes(it: GraphBuilder, sizes: impl IntoIterator<Item = f32>) -> GraphBuilder;
    fn fixed(it: GraphBuilder, fixed: impl IntoIterator<Item = bool>) -> GraphBuilder;
    fn positions(it: GraphBuilder, positions: Positions) -> GraphBuilder;
    fn placed(it: GraphBuilder, placed: impl IntoIterator<Item = bool>) -> GraphBuilder;
    fn build(it: GraphBuilder) -> Result<Graph>;
}

traits! { Edge: Clone + Copy + Debug + PartialEq }
fields! { Edge: source: u32, target: u32, weight: f32 }

traits! { NodeProperty:
    Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + FromStr<Err = Error> + Display
}
variants! { NodeProperty: Size, Mass, Fixed }
functions! { NodeProperty:
    fn name(it: NodeProperty) -> &'static str;
    fn range(it: NodeProperty) -> RangeInclusive<f32>;
    fn is_flag(it: NodeProperty) -> bool;
    fn default_value(it: NodeProperty) -> Option<f32>;
}
const _: &[NodeProperty] = NodeProperty::ALL;

functions! { generate:
    fn social(nodes: usize, edges: usize, seed: u64) -> Result<Graph>;
    fn grid(width: usize, height: usize) -> Result<Graph>;
    fn tree(nodes: usize, children: usize) -> Result<Graph>;
    fn small_world(nodes: usize, reach: usize, rewire: f64, seed: u64) -> Result<Graph>;
    fn random(nodes: usize, edges: usize, seed: u64) -> Result<Graph>;
}

traits! { Positions: Clone + Debug + PartialEq + Index<usize, Output = [f32]> }
functions! { Positions:
    fn new(dimensions: usize, coordinates: Vec<f32>) -> Result<Positions>;
    fn dimensions(it: &Positions) -> usize;
    fn len(it: &Positions) -> usize;
    fn is_empty(it: &Positions) -> bool;
    fn iter(it: &Positions) -> impl ExactSizeIterator<Item = &[f32]> + Clone;
    fn as_slice(it: &Positions) -> &[f32];
    fn into_vec(it: Positions) -> Vec<f32>;
}
#[cfg(feature = "serde")]
traits! { Positions: serde::Serialize + serde::de::DeserializeOwned }
traits! { &'static Positions: IntoIterator<IntoIter = std::slice::ChunksExact<'static, f32>> }

traits! { Leiden: Clone + Debug + PartialEq + Default }
fields! { Leiden: resolution: f64, seed: u64 }
functions! { Leiden: fn run(it: &Leiden, graph: &Graph) -> Result<Communities>; }

traits! { Communities: Clone + Debug + PartialEq }
functions! { Communities:
    fn count(it: &Communities) -> usize;
    fn membership(it: &Communities) -> &[u32];
    fn modularity(it: &Communities) -> f64;
    fn levels(it: &Communities) -> impl ExactSizeIterator<Item = Vec<u32>>;
    fn typical_members(it: &Communities) -> impl ExactSizeIterator<Item = &[u32]>;
}

// Models.

traits! { Model: Clone + Debug + PartialEq + Default + FromStr<Err = Error> }
variants! { Model:
    ForceAtlas2(ForceAtlas2), Spring(Spring), FruchtermanReingold(FruchtermanReingold),
    YifanHu(YifanHu), NeighborEmbedding(NeighborEmbedding),
}
functions! { Model:
    fn all() -> Vec<Model>;
    fn name(it: &Model) -> &'static str;
    fn settings(it: &Model) -> Vec<Setting>;
    fn set(it: &mut Model, name: &str, value: Value) -> Result<()>;
}
#[cfg(feature = "serde")]
traits! { Model: serde::Serialize + serde::de::DeserializeOwned }

traits! { ForceAtlas2: Clone + Debug + Default + PartialEq + Into<Model> }
fields! { ForceAtlas2:
    scaling: Option<f32>, gravity: f32, edge_weight_influence: f32, jitter_tolerance: f32,
    theta: f32, strong_gravity: bool, lin_log: bool, dissuade_hubs: bool, prevent_overlap: bool,
    invert_weights: bool, normalize_weights: bool, fixed_speed: Option<f32>, raw_weights: bool,
    fit_to_fixed: bool,
}

traits! { NeighborEmbedding: Clone + Debug + Default + PartialEq + Into<Model> }
fields! { NeighborEmbedding: exaggeration: f32, theta: f32, fit_to_fixed: bool }

traits! { Spring: Clone + Debug + Default + PartialEq + Into<Model> }
fields! { Spring:
    stiffness: f32, edge_length: f32, repulsion: Option<f32>, step_size: f32,
    oscillation_sensitivity: f32, rotation_sensitivity: f32, rotation_damping: f32, gravity: f32,
    shake: f32, final_temperature: f32, move_by_rounds: Option<bool>, theta: f32,
    fit_to_fixed: bool,
}

traits! { FruchtermanReingold: Clone + Debug + Default + PartialEq + Into<Model> }
fields! { FruchtermanReingold:
    edge_length: f32, temperature: f32, cooling: f32, theta: f32, fit_to_fixed: bool,
}

traits! { YifanHu: Clone + Debug + Default + PartialEq + Into<Model> }
fields! { YifanHu:
    edge_length: f32, relative_strength: f32, cooling: f32, theta: f32, fit_to_fixed: bool,
}

traits! { Setting: Clone + Debug }
fields! { Setting:
    name: &'static str, help: &'static str, value: Value, default: Value,
    range: Option<RangeInclusive<f32>>,
}

traits! { Value: Clone + Copy + Debug + PartialEq + Display }
variants! { Value: Number(f32), Switch(bool), Auto }

// Layouts.

// A layout alone is not `Sync`.
const _: fn(Layout) -> Box<dyn Send + Debug> = |it| Box::new(it);
functions! { Layout:
    fn set_model(it: &mut Layout, model: impl Into<Model>) -> Result<()>;
    fn reheat(it: &mut Layout) -> Result<()>;
    fn move_node(it: &mut Layout, node: u32, point: &[f32]) -> Result<()>;
    fn set_positions(it: &mut Layout, positions: Positions) -> Result<()>;
    fn set_fixed(it: &mut Layout, node: u32, fixed: bool) -> Result<()>;
    fn set_size(it: &mut Layout, node: u32, size: f32) -> Result<()>;
    fn set_mass(it: &mut Layout, node: u32, mass: impl Into<Option<f32>>) -> Result<()>;
    fn set_property(
        it: &mut Layout, node: u32, property: NodeProperty, value: impl Into<Option<f32>>
    ) -> Result<()>;
    fn set_weight(it: &mut Layout, source: u32, target: u32, weight: f32) -> Result<()>;
    fn edit(it: &mut Layout, edit: Edit) -> Result<()>;
    fn filter(
        it: &mut Layout, show_node: impl FnMut(u32) -> bool, show_edge: impl FnMut(Edge) -> bool
    ) -> Result<()>;
    fn gpu(it: &Layout) -> Option<&Gpu>;
    fn position_buffer(it: &Layout) -> Option<&wgpu::Buffer>;
    fn record(it: &mut Layout, encoder: &mut wgpu::CommandEncoder, count: u32) -> Result<()>;
    fn synchronize(it: &mut Layout) -> Result<()>;
    fn positions_async(it: &mut Layout) -> impl Future<Output = Result<Positions>>;
    fn measure(it: &mut Layout, iterations: u32) -> Result<Measurement>;
    fn force_error(it: &mut Layout) -> Result<f64>;
    fn new(graph: Graph) -> Result<Layout>;
    fn builder(graph: Graph) -> LayoutBuilder;
    fn try_clone(it: &mut Layout) -> Result<Layout>;
    fn step(it: &mut Layout, count: u64) -> Result<()>;
    fn positions(it: &mut Layout) -> Result<Positions>;
    fn progress(it: &Layout) -> Progress;
    fn graph(it: &Layout) -> &Graph;
    fn model(it: &Layout) -> &Model;
    fn dimensions(it: &Layout) -> usize;
    fn backend(it: &Layout) -> Backend;
    fn device_name(it: &Layout) -> String;
    fn fallback(it: &Layout) -> Option<&Error>;
    fn run(it: &mut Layout) -> Result<Outcome>;
    fn run_with(it: &mut Layout, until: Until, watch: impl FnMut(&mut Layout) -> ControlFlow<()>)
        -> Result<Outcome>;
    fn warnings(it: &Layout) -> Vec<Warning>;
}

traits! { LayoutBuilder: Clone + Debug }
functions! { LayoutBuilder:
    fn model(it: LayoutBuilder, model: impl Into<Model>) -> LayoutBuilder;
    fn backend(it: LayoutBuilder, backend: Backend) -> LayoutBuilder;
    fn dimensions(it: LayoutBuilder, dimensions: usize) -> LayoutBuilder;
    fn seed(it: LayoutBuilder, seed: u64) -> LayoutBuilder;
    fn init(it: LayoutBuilder, init: Init) -> LayoutBuilder;
    fn pack(it: LayoutBuilder, pack: impl Into<Option<bool>>) -> LayoutBuilder;
    fn communities(it: LayoutBuilder, communities: Communities) -> LayoutBuilder;
    fn threads(it: LayoutBuilder, threads: usize) -> LayoutBuilder;
    fn gpu(it: LayoutBuilder, gpu: Gpu) -> LayoutBuilder;
    fn build(it: LayoutBuilder) -> Result<Layout>;
    fn build_with(it: LayoutBuilder, watch: impl FnMut(f32) -> ControlFlow<()>) -> Result<Layout>;
    fn build_keeping(
        it: LayoutBuilder,
        stages: Option<&mut Vec<Positions>>,
        watch: impl FnMut(f32) -> ControlFlow<()>
    ) -> Result<Layout>;
    fn build_async(it: LayoutBuilder) -> impl Future<Output = Result<Layout>>;
}

traits! { Backend:
    Clone + Copy + Debug + Default + PartialEq + Eq + Display + FromStr<Err = Error>
}
variants! { Backend: Auto, Gpu, Cpu, Reference }

traits! { Init: Clone + Copy + Debug + Default + PartialEq + Eq + Display + FromStr<Err = Error> }
variants! { Init: Auto, Random, Multilevel }

traits! { Edit: Clone + Debug + Default }
functions! { Edit:
    fn new() -> Edit;
    fn add_nodes(it: Edit, count: usize) -> Edit;
    fn add_edge(it: Edit, source: u32, target: u32, weight: f32) -> Edit;
    fn remove_node(it: Edit, node: u32) -> Edit;
    fn remove_edge(it: Edit, source: u32, target: u32) -> Edit;
}

traits! { Until: Clone + Copy + Debug + PartialEq }
functions! { Until:
    fn settled() -> Until;
    fn iterations(iterations: u64) -> Until;
    fn max_iterations(it: Until, iterations: u64) -> Until;
    fn watch_every_step(it: Until) -> Until;
    fn time_limit(it: Until, limit: Duration) -> Until;
}

traits! { Outcome: Clone + Copy + Debug + PartialEq + Eq }
variants! { Outcome: Settled, IterationLimit, TimeLimit, Cancelled, Oscillating }

traits! { Progress: Clone + Copy + Debug + Default + PartialEq }
fields! { Progress: iteration: u64, swing: f64, traction: f64, speed: f64, movement: f64 }

traits! { Measurement: Clone + Debug }
fields! { Measurement:
    iteration: Duration, passes: Vec<(&'static str, Duration)>, dispatches: Option<usize>,
    invocations: Vec<(&'static str, u64)>, interactions_per_node: Option<f64>,
    lane_use: Option<f64>, buffer_bytes: Option<u64>,
}

traits! { Gpu: Clone + Debug }
functions! { Gpu:
    fn new() -> Result<Gpu>;
    fn new_async() -> impl Future<Output = Result<Gpu>>;
    fn open(adapter: &wgpu::Adapter) -> impl Future<Output = Result<Gpu>>;
    fn adapters() -> Vec<wgpu::Adapter>;
    fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Gpu;
    fn device(it: &Gpu) -> &wgpu::Device;
    fn queue(it: &Gpu) -> &wgpu::Queue;
    fn is_software(it: &Gpu) -> bool;
}

functions! { forcemap: fn pack(graph: &Graph, positions: &Positions) -> Result<Positions>; }

traits! { Bends: Clone + Debug + Default + PartialEq }
functions! { Bends:
    fn route(graph: &Graph, positions: &Positions) -> Result<Bends>;
    fn get(it: &Bends, source: u32, target: u32) -> Option<[[f32; 2]; 3]>;
    fn iter(it: &Bends) -> impl ExactSizeIterator<Item = ((u32, u32), [[f32; 2]; 3])>;
    fn is_empty(it: &Bends) -> bool;
    fn straight_crossings(it: &Bends) -> usize;
    fn crossings(it: &Bends) -> usize;
}

traits! { Quality<'_>: Clone + Copy + Debug }
functions! { Quality:
    fn crossings(it: &Quality<'_>) -> Option<u64>;
    fn overlaps(it: &Quality<'_>) -> u64;
    fn distance_correlation(it: &Quality<'_>) -> Option<f64>;
    fn stress(it: &Quality<'_>) -> Option<f64>;
    fn new<'a>(graph: &'a Graph, positions: &'a Positions) -> Result<Quality<'a>>;
    fn seed(it: Quality<'_>, seed: u64) -> Quality<'_>;
    fn all(it: &Quality<'_>) -> Vec<(&'static str, Option<f64>)>;
    fn noack(it: &Quality<'_>) -> Option<f64>;
    fn neighborhood_preservation(it: &Quality<'_>) -> Option<f64>;
    fn cohesion(it: &Quality<'_>) -> Option<f64>;
    fn coverage(it: &Quality<'_>) -> Option<f64>;
}

// Errors and warnings.

traits! { Error: Debug + Display + std::error::Error }
variants! { Error:
    Unsupported(String), Overflow, NoAdapter(String), DeviceLost, OutOfDeviceMemory, Device(String),
}
functions! { Error: fn worded(it: &Error, words: impl FnOnce(&Hint) -> String) -> String; }
const _: Result<(), u8> = std::result::Result::Ok(());
const _: fn(Result<()>) -> std::result::Result<(), Error> = |result| result;

fn fields_of(error: Error) {
    match error {
        Error::InvalidValue { place, value, expected, .. } => {
            let _: [String; 3] = [place, value, expected];
        }
        Error::NoSuchNode { node, nodes, .. } => {
            let _: (u32, usize) = (node, nodes);
        }
        Error::NoSuchEdge { from, to, .. } => {
            let _: [u32; 2] = [from, to];
        }
        Error::TooLarge { what, limit, .. } => {
            let _: (&'static str, usize) = (what, limit);
        }
        Error::DeviceLimit { name, needed, limit, .. } => {
            let _: (&'static str, u64, u64) = (name, needed, limit);
        }
        Error::Io { file, cause, .. } => {
            let _: (String, io::Error) = (file, cause);
        }
        Error::Parse { file, line, cause, hint, .. } => {
            let _: (String, Option<usize>, String, Option<Hint>) = (file, line, cause, hint);
        }
        _ => {}
    }
}

traits! { Warning: Clone + Debug + PartialEq + Display }
fields! { Warning: cause: String, hint: Option<Hint> }
functions! { Warning: fn worded(it: &Warning, words: impl FnOnce(&Hint) -> String) -> String; }

traits! { Hint: Clone + Debug + PartialEq + Display }
variants! { Hint:
    NameEncoding, SettleHeader, NoHeader, SettleDecimalMark, NameEndColumns, ReadAsNodes,
    IgnoreWeights, SettleNegativeWeights, SettleShape, ReadAsAdjacencyList, FrameAll, DrawPicture,
    Raise(&'static str), Lower(&'static str), SwitchOn(&'static str), SwitchOff(&'static str), Pack,
}

// Files.

traits! { Network: Default + Debug }
functions! { Network:
    fn set_communities(it: &mut Network, communities: &Communities) -> Result<()>;
    fn save_edges(it: &Network, path: impl AsRef<Path>) -> Result<()>;
    fn write_edges(it: &Network, out: &mut dyn Write) -> io::Result<()>;
    fn from_graph(graph: &Graph) -> Network;
    fn from_graph_with_ids(graph: &Graph, ids: impl IntoIterator<Item = impl AsRef<str>>)
        -> Result<Network>;
    fn node_count(it: &Network) -> usize;
    fn ids(it: &Network) -> impl ExactSizeIterator<Item = &str>;
    fn find(it: &Network, id: &str) -> Option<u32>;
    fn attribute_names(it: &Network) -> impl Iterator<Item = &str>;
    fn attribute<'a>(it: &'a Network, name: &str)
        -> Option<impl ExactSizeIterator<Item = Option<&'a str>> + Clone + use<'a>>;
    fn set_attribute(
        it: &mut Network, name: &str, values: impl IntoIterator<Item = Option<impl AsRef<str>>>
    ) -> Result<()>;
    fn clear_edges(it: &mut Network);
    fn reading(it: &Network) -> &Reading;
    fn warnings(it: &Network) -> &[String];
    fn warnings_with_hints(it: &Network) -> &[Warning];
    fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network>;
    fn from_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Network>;
    fn read_nodes(it: &mut Network, path: impl AsRef<Path>, options: &ReadOptions) -> Result<()>;
    fn add_nodes(it: &mut Network, file: NodeFile) -> Result<()>;
    fn to_graph(it: &Network) -> Result<Graph>;
    fn positions(it: &Network) -> Result<Positions>;
    fn clear_positions(it: &mut Network);
}
const _: fn(&mut Network) -> Result<()> = |it| it.set_attribute::<&str>("a", [None]);

traits! { NodeFile: Debug }
functions! { NodeFile: fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<NodeFile>; }

traits! { ReadOptions: Clone + Debug + Default }
fields! { ReadOptions:
    format: Option<Format>, shape: Option<Shape>, encoding: Option<String>, header: Option<bool>,
    delimiter: Option<char>, decimal_comma: Option<bool>, source: Option<String>,
    target: Option<String>, weight: Option<String>, negative_weights: Option<NegativeWeights>,
}

traits! { Reading: Clone + Debug + Default + Display }
fields! { Reading:
    format: Option<Format>, shape: Option<Shape>, ends: Option<[usize; 2]>, weight: Option<usize>,
}

traits! { Format: Clone + Copy + Debug + PartialEq + Eq + Display + FromStr<Err = Error> }
variants! { Format:
    Table, Gexf, GraphMl, Json, Dot, Gml, Pajek, Gdf, MatrixMarket, Xlsx, Xls, Ods, Sif, Tgf,
    Dimacs, Dl, Parquet,
}
functions! { Format: fn of_path(path: impl AsRef<Path>) -> Option<Format>; }

traits! { Shape: Clone + Copy + Debug + PartialEq + Eq + Display + FromStr<Err = Error> }
variants! { Shape: Edges, Matrix, AdjacencyList }

traits! { NegativeWeights: Clone + Copy + Debug + PartialEq + Eq + Display + FromStr<Err = Error> }
variants! { NegativeWeights: Absolute, Drop }

traits! { Drawing<'_>: Clone + Copy + Debug }
functions! { Drawing:
    fn new<'a>(network: &'a Network, positions: &'a Positions) -> Result<Drawing<'a>>;
    fn bends<'a>(it: Drawing<'a>, bends: &'a Bends) -> Drawing<'a>;
    fn looks<'a>(it: Drawing<'a>, looks: &'a [Look]) -> Result<Drawing<'a>>;
    fn format_for(path: impl AsRef<Path>) -> Result<Format>;
    fn save(it: &Drawing<'_>, path: impl AsRef<Path>) -> Result<Vec<String>>;
    fn write(it: &Drawing<'_>, out: &mut dyn Write, format: Format) -> io::Result<Vec<String>>;
}

traits! { Look: Clone + Copy + Debug + PartialEq }
fields! { Look: color: [u8; 3], radius: f32 }

traits! { Output: Debug }
functions! { Output:
    fn create(path: impl AsRef<Path>) -> Result<Output>;
    fn write<T>(it: Output, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T>;
}

// Pictures and the window.

traits! { Painter: Debug }
functions! { Painter:
    fn new(network: &Network, graph: &Graph, style: &Style) -> Result<Painter>;
    fn with_communities(network: &Network, graph: &Graph, style: &Style, communities: &Communities)
        -> Result<Painter>;
    fn looks(it: &Painter, drawing: &Drawing<'_>) -> Result<Vec<Look>>;
    fn can_save(path: impl AsRef<Path>) -> bool;
    fn is_page(path: impl AsRef<Path>) -> bool;
    fn save(it: &Painter, drawing: &Drawing<'_>, path: impl AsRef<Path>) -> Result<Vec<String>>;
    fn save_with_hints(it: &Painter, drawing: &Drawing<'_>, path: impl AsRef<Path>)
        -> Result<Vec<Warning>>;
    fn png(it: &Painter, drawing: &Drawing<'_>) -> Result<Vec<u8>>;
    fn svg(it: &Painter, drawing: &Drawing<'_>) -> Result<String>;
    fn html(it: &Painter, drawing: &Drawing<'_>) -> Result<String>;
}

traits! { Animation<'_>: Debug }
functions! { Animation:
    fn new<'a>(painter: &'a Painter) -> Animation<'a>;
    fn add(it: &mut Animation<'_>, drawing: &Drawing<'_>) -> Result<()>;
    fn save(it: &Animation<'_>, path: impl AsRef<Path>) -> Result<()>;
}

traits! { Style: Clone + Debug + PartialEq + Default }
fields! { Style:
    color_by: ColorBy, color_scale: Option<ColorScale>, size_by: SizeBy, background: Color,
    width: u32, height: u32, labels: usize, legend: bool, frame_all: bool, atlas: bool,
    arrows: bool, edge_widths: bool, title: Option<String>, page_attributes: Option<Vec<String>>,
}
functions! { Style: fn check_page(it: &Style, network: &Network, graph: &Graph) -> Result<()>; }

traits! { Color: Clone + Copy + Debug + PartialEq + Eq + FromStr<Err = Error> + Display }
fields! { Color: 0: [u8; 3] }
const _: [Color; 3] = [Color::LIGHT, Color::DARK, Color([0; 3])];

traits! { ColorBy: Clone + Debug + PartialEq + Eq + for<'a> From<&'a str> + Display }
variants! { ColorBy: Community, Degree, Attribute(String), None }

traits! { ColorScale: Clone + Copy + Debug + PartialEq + Eq + Display + FromStr<Err = Error> }
variants! { ColorScale: Categories, Range }

traits! { SizeBy: Clone + Debug + PartialEq + Eq + for<'a> From<&'a str> + Display }
variants! { SizeBy: Degree, Attribute(String), Layout, None }

functions! { viewer:
    fn show(network: Network, graph: Graph, options: ViewOptions) -> Result<()>;
    fn time_frame(network: &Network, layout: &mut Layout) -> Result<(Duration, String)>;
}

traits! { ViewOptions: Clone + Debug + Default }
fields! { ViewOptions:
    model: Model, backend: Backend, dimensions: usize, seed: u64, init: Init, pack: Option<bool>,
    style: Style, pause_after: Option<u64>, frames: Option<u64>, screenshot: Option<PathBuf>,
    input: Option<PathBuf>, input_arguments: Vec<String>,
    command_for: Option<fn(&ViewOptions, Option<(f32, f32)>) -> String>,
    hint_words: fn(&Hint) -> String,
}
