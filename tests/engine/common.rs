use std::sync::OnceLock;

use forcemap::{Backend, ForceAtlas2, Gpu, Graph, Init, Layout, LayoutBuilder, Positions, wgpu};

#[path = "../adapters/mod.rs"]
mod adapters;

pub const ALL: [Backend; 3] = [Backend::Reference, Backend::Cpu, Backend::Gpu];
pub const TUNED: [Backend; 2] = [Backend::Cpu, Backend::Gpu];

/// A device of its own, with these limits and no optional feature.
pub fn device_with(required_limits: wgpu::Limits) -> Gpu {
    adapters::open(adapters::best(), required_limits)
}

pub fn gpu() -> Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| device_with(wgpu::Limits::default())).clone()
}

/// A layout from a random start, on the shared device if it wants one.
pub fn on(backend: Backend, graph: &Graph) -> LayoutBuilder {
    Layout::builder(graph.clone()).backend(backend).gpu(gpu()).init(Init::Random)
}

pub fn atlas(change: impl FnOnce(&mut ForceAtlas2)) -> ForceAtlas2 {
    let mut settings = ForceAtlas2::default();
    change(&mut settings);
    settings
}

pub fn exact() -> ForceAtlas2 {
    atlas(|settings| settings.theta = 0.0)
}

pub fn after(steps: u64, builder: LayoutBuilder) -> Positions {
    let mut layout = builder.build().unwrap();
    layout.step(steps).unwrap();
    layout.positions().unwrap()
}

pub fn pairs(graph: &Graph) -> impl Iterator<Item = (u32, u32)> {
    graph.edges().map(|edge| (edge.source, edge.target))
}

pub fn plane(points: impl IntoIterator<Item = [f32; 2]>) -> Positions {
    Positions::new(2, points.into_iter().flatten().collect()).unwrap()
}

/// The largest error in a coordinate, over the largest coordinate.
pub fn difference(found: &Positions, expected: &Positions) -> f32 {
    assert_eq!(found.as_slice().len(), expected.as_slice().len());
    // `max` passes over NaN, which would then score as no error at all.
    assert_finite(found);
    assert_finite(expected);
    let errors = found.as_slice().iter().zip(expected.as_slice()).map(|(a, b)| (a - b).abs());
    errors.fold(0.0, f32::max) / expected.as_slice().iter().fold(1e-9, |most, x| x.abs().max(most))
}

pub fn distance(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt()
}

pub fn bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|x| x.to_bits()).collect()
}

#[track_caller]
pub fn assert_finite(positions: &Positions) {
    assert!(positions.as_slice().iter().all(|x| x.is_finite()));
}

#[track_caller]
pub fn assert_finite_and_apart(positions: &Positions) {
    assert_finite(positions);
    let spots: std::collections::HashSet<_> = positions.iter().map(bits).collect();
    assert_eq!(spots.len(), positions.len(), "some nodes share a spot");
}

/// Seeded numbers in `[0, 1)`.
pub fn draws(seed: u64) -> impl FnMut() -> f32 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 40) as f32 / (1 << 24) as f32
    }
}

/// Cliques of these sizes, each linked to the next by one edge, and each node's clique.
pub fn ring_of_cliques(sizes: &[u32]) -> (Graph, Vec<usize>) {
    let (mut edges, mut cliques, nodes) = (Vec::new(), Vec::new(), sizes.iter().sum::<u32>());
    for (clique, &size) in sizes.iter().enumerate() {
        let (first, end) = (cliques.len() as u32, cliques.len() as u32 + size);
        edges.extend((first..end).flat_map(|a| (first..a).map(move |b| (a, b))));
        edges.push((end - 1, end % nodes));
        cliques.resize(end as usize, clique);
    }
    (Graph::from_edges(edges).unwrap(), cliques)
}
