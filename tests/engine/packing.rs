//! Packing the components of a drawing.

use std::ops::{ControlFlow, Range};

use forcemap::{Backend, Graph, Init, Model, Outcome, Positions, Until, generate, pack};

use crate::common::*;

/// These graphs side by side, and the nodes of each.
fn union(parts: &[Graph]) -> (Graph, Vec<Range<usize>>) {
    let (mut builder, mut ranges, mut first) = (Graph::builder(), Vec::new(), 0);
    for part in parts {
        builder = builder.edges(pairs(part).map(|(a, b)| (a + first as u32, b + first as u32)));
        ranges.push(first..first + part.node_count());
        first += part.node_count();
    }
    (builder.nodes(first).build().unwrap(), ranges)
}

/// Meshes, trees, rings and isolated nodes, with one to three large ones among them.
fn mix(seed: u64) -> (Graph, Vec<Range<usize>>) {
    let mut draw = draws(seed);
    let part = |index: u64| {
        let most = if index <= seed % 3 { 12.0 } else { 3.0 };
        let side = (most * (0.5 + draw() / 2.0)) as usize;
        match (4.0 * draw()) as u8 {
            0 => generate::tree(side * side, 2),
            1 if side > 1 => generate::small_world(side * side, 1, 0.0, 1),
            _ => generate::grid(side, side + index as usize % 2),
        }
    };
    union(&(0..30).map(part).collect::<Result<Vec<_>, _>>().unwrap())
}

/// Whether a line runs between the two, which is so only if their convex hulls do not meet.
fn are_apart(positions: &Positions, a: &Range<usize>, b: &Range<usize>) -> bool {
    (0..720).any(|turn| {
        let (sine, cosine) = (turn as f32 / 2.0).to_radians().sin_cos();
        let along = |node: usize| positions[node][0] * cosine + positions[node][1] * sine;
        a.clone().map(along).fold(f32::MIN, f32::max)
            < b.clone().map(along).fold(f32::MAX, f32::min)
    })
}

fn width(positions: &Positions, nodes: Range<usize>) -> f32 {
    let side = |axis: usize| {
        let along = nodes.clone().map(|node| positions[node][axis]);
        along.clone().fold(f32::MIN, f32::max) - along.fold(f32::MAX, f32::min)
    };
    side(0).max(side(1))
}

#[test]
fn a_settled_run_packs_any_mix_closely_and_without_overlap() {
    let on_cpu = (1..=12).map(|seed| (Backend::Cpu, seed));
    for (backend, seed) in on_cpu.chain([(Backend::Reference, 15), (Backend::Gpu, 18)]) {
        let (graph, parts) = mix(seed);
        let model = Model::all()
            .into_iter()
            .cycle()
            .nth(seed as usize / 2)
            .filter(|_| backend == Backend::Cpu);
        let builder = on(backend, &graph).init(Init::Auto).model(model.unwrap_or_default());
        let mut layout = builder.seed(seed).build().unwrap();
        assert_eq!(layout.run().unwrap(), Outcome::Settled, "{backend}, seed {seed}");
        let positions = layout.positions().unwrap();
        assert_finite_and_apart(&positions);
        for (index, a) in parts.iter().enumerate() {
            assert!(
                parts[..index].iter().all(|b| are_apart(&positions, a, b)),
                "seed {seed}: {a:?}"
            );
        }
        let widest = parts.iter().map(|part| width(&positions, part.clone())).fold(0.0, f32::max);
        let whole = width(&positions, 0..positions.len());
        assert!(whole < 3.5 * widest, "{backend}, seed {seed}: {whole} round {widest}");
    }
}

#[test]
fn a_run_until_settled_packs_from_any_start_and_counted_steps_do_not_unless_asked() {
    let (graph, parts) = union(&[generate::grid(8, 8).unwrap(), generate::grid(2, 1).unwrap()]);
    let placed = graph.to_builder().positions(after(0, on(Backend::Cpu, &graph))).build().unwrap();
    let is_packed = |graph: &Graph, pack: Option<bool>, until: Until| {
        let mut layout = on(Backend::Cpu, graph).pack(pack).build().unwrap();
        layout.run_with(until, |_| ControlFlow::Continue(())).unwrap();
        let positions = layout.positions().unwrap();
        width(&positions, 0..66) < 1.5 * width(&positions, parts[0].clone())
    };
    let (settled, counted) = (Until::settled(), Until::iterations(3000));
    assert!(is_packed(&graph, None, settled) && !is_packed(&graph, Some(false), settled));
    assert!(is_packed(&placed, None, settled) && !is_packed(&placed, Some(false), settled));
    assert!(!is_packed(&graph, None, counted) && is_packed(&graph, Some(true), counted));
}

#[test]
fn a_hundred_thousand_components_keep_their_shapes_and_fill_a_disc() {
    let graph = Graph::from_edges((0..100_000).map(|pair| (2 * pair, 2 * pair + 1))).unwrap();
    let piled = plane((0..200_000).map(|node| [(node % 2) as f32, 0.0]));
    let packed = pack(&graph, &piled).unwrap();
    assert_finite_and_apart(&packed);
    assert_eq!(packed.as_slice()[..4], piled.as_slice()[..4]);
    assert!(
        (0..100_000)
            .all(|pair| (distance(&packed[2 * pair], &packed[2 * pair + 1]) - 1.0).abs() < 1e-3)
    );
    let width = width(&packed, 0..200_000);
    assert!(width < 1000.0, "{width}");
    assert!(pack(&graph, &plane([[0.0; 2]])).is_err());
}
