//! Edits: their forces, their cost on a GPU, and what they leave still.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use forcemap::{
    Backend, Edit, Error, Graph, Layout, Model, Outcome, Positions, Until, Value, generate,
};

use crate::common::*;

/// A graph that is edited by plain means.
struct Twin {
    nodes: u32,
    edges: BTreeMap<(u32, u32), f32>,
    is_undirected: bool,
}

impl Twin {
    fn graph(&self) -> Graph {
        let edges = self.edges.iter().map(|(&(source, target), &weight)| (source, target, weight));
        let builder = Graph::builder().nodes(self.nodes as usize).weighted_edges(edges);
        builder.undirected(self.is_undirected).build().unwrap()
    }

    fn link(&mut self, source: u32, target: u32, weight: f32) {
        let is_turned = self.is_undirected && self.edges.contains_key(&(target, source));
        if source != target {
            *self
                .edges
                .entry(if is_turned { (target, source) } else { (source, target) })
                .or_default() += weight;
        }
    }

    /// Makes an edit at random, with many edges at a hub now and then.
    fn edit(&mut self, draw: &mut impl FnMut() -> f32, is_weighted: bool) -> Edit {
        let mut below = |count: usize| (draw() * count as f32) as usize;
        let new = below(4);
        let mut edit = Edit::new().add_nodes(new);
        self.nodes += new as u32;
        for _ in 0..below(4).min(self.edges.len()) {
            let (source, target) = *self.edges.keys().nth(below(self.edges.len())).unwrap();
            self.edges.remove(&(source, target));
            edit = edit.remove_edge(source, target);
        }
        let is_at_hub = below(5) == 0;
        for _ in 0..if is_at_hub { 70 } else { below(8) } {
            let source = if is_at_hub { 0 } else { self.nodes - 1 - below(20) as u32 };
            let (target, weight) = (
                below(self.nodes as usize) as u32,
                1.0 + below(2 + 2 * usize::from(is_weighted)).saturating_sub(1) as f32,
            );
            let is_there =
                [(source, target), (target, source)].iter().any(|own| self.edges.contains_key(own));
            if is_weighted || !is_there {
                self.link(source, target, weight);
                edit = edit.add_edge(source, target, weight);
            }
        }
        let mut gone = Vec::from_iter((0..below(5)).map(|_| below(self.nodes as usize) as u32));
        edit = gone.iter().copied().fold(edit, Edit::remove_node);
        gone.sort_unstable();
        gone.dedup();
        let number = |node: u32| gone.binary_search(&node).err().map(|before| node - before as u32);
        let kept = self
            .edges
            .iter()
            .filter_map(|(&(a, b), &weight)| Some(((number(a)?, number(b)?), weight)));
        (self.edges, self.nodes) = (kept.collect(), self.nodes - gone.len() as u32);
        edit
    }
}

/// Models whose next move depends on nothing but the forces, once they have been reheated.
fn models_without_memory() -> [Model; 4] {
    let steady = |change: fn(&mut forcemap::ForceAtlas2)| {
        let mut settings = atlas(change);
        (settings.theta, settings.fixed_speed) = (0.0, Some(0.002));
        settings.into()
    };
    let exact = |name: &str| {
        let mut model: Model = name.parse().unwrap();
        model.set("theta", Value::Number(0.0)).map(|()| model).unwrap()
    };
    let with_hubs = steady(|own| (own.dissuade_hubs, own.lin_log) = (true, true));
    [steady(|_| ()), with_hubs, exact("neighbor-embedding"), exact("neighbor-embedding")]
}

fn moves(layout: &mut Layout) -> Positions {
    let before = layout.positions().unwrap();
    layout.step(1).unwrap();
    let after = layout.positions().unwrap();
    let moves = after.as_slice().iter().zip(before.as_slice()).map(|(to, from)| to - from);
    Positions::new(before.dimensions(), moves.collect()).unwrap()
}

#[test]
fn after_random_edits_the_forces_are_those_of_a_layout_built_afresh() {
    for (seed, model) in (1..).zip([models_without_memory(), models_without_memory()].concat()) {
        for backend in ALL {
            // The larger has several chunks on the CPU, and the smaller hovers about one.
            let (nodes, dimensions) =
                if seed > 4 { (1100, 2) } else { (513, 2 + seed as usize % 2) };
            let edges = pairs(&generate::social(nodes, 3 * nodes, seed).unwrap())
                .map(|pair| (pair, 1.0))
                .collect();
            let (mut twin, mut draw) =
                (Twin { nodes: nodes as u32, edges, is_undirected: seed % 3 == 0 }, draws(seed));
            let build = |graph: &Graph| {
                on(backend, graph).model(model.clone()).dimensions(dimensions).build().unwrap()
            };
            let mut layout = build(&twin.graph());
            for round in 0..24 {
                // Weights come late, to rows that have been edited already.
                let is_weighted = seed % 2 == 0 && round > 8;
                layout.edit(twin.edit(&mut draw, is_weighted)).unwrap();
                if is_weighted && round % 3 == 0 {
                    let (&(source, target), weight) = twin.edges.iter_mut().next_back().unwrap();
                    *weight = 3.0;
                    layout.set_weight(source, target, 3.0).and(layout.reheat()).unwrap();
                }
                let graph = twin.graph();
                assert!(layout.graph().edges().eq(graph.edges()), "seed {seed}, round {round}");
                if round % 3 != 1 {
                    let mut fresh = build(
                        &graph.to_builder().positions(layout.positions().unwrap()).build().unwrap(),
                    );
                    let error = difference(&moves(&mut layout), &moves(&mut fresh));
                    assert!(error < 2e-3, "{backend}, seed {seed}, round {round}: {error}");
                }
            }
        }
    }
}

#[test]
fn a_graph_can_be_emptied_and_filled_again() {
    for (backend, model) in
        ALL.into_iter().flat_map(|own| Model::all().into_iter().map(move |model| (own, model)))
    {
        let mut layout = on(backend, &generate::grid(3, 3).unwrap()).model(model).build().unwrap();
        layout.run().unwrap();
        layout.edit((0..9).fold(Edit::new(), Edit::remove_node)).unwrap();
        layout.step(2).unwrap();
        assert_eq!(layout.positions().unwrap().len(), 0);
        let ring = (0..12)
            .fold(Edit::new().add_nodes(12), |edit, at| edit.add_edge(at, (at + 1) % 12, 1.0));
        layout.edit(ring).unwrap();
        layout.step(20).unwrap();
        assert_finite_and_apart(&layout.positions().unwrap());
    }
}

#[test]
fn the_uploads_of_edits_do_not_grow_with_the_graph() {
    let gpu = device_with(Default::default());
    let [small, large] = [1000, 30_000].map(|nodes| {
        let graph = generate::small_world(nodes, 3, 0.1, 1).unwrap();
        let mut layout = on(Backend::Gpu, &graph).gpu(gpu.clone()).build().unwrap();
        layout.step(1).unwrap();
        let before = gpu.usage().uploaded_bytes;
        for turn in 0..200 {
            let new = layout.graph().node_count() as u32;
            let edit =
                Edit::new().add_nodes(1).add_edge(new, 0, 1.0).add_edge(new, 1 + 4 * turn, 1.0);
            layout.edit(if turn % 3 == 0 { edit.remove_node(5 + turn) } else { edit }).unwrap();
        }
        layout.step(1).unwrap();
        gpu.usage().uploaded_bytes - before
    });
    assert!(large < 200 * 1000 && large < 2 * small, "{small} and {large} bytes");
}

#[test]
fn what_is_far_from_an_edit_or_a_drag_stays_still() {
    for (backend, model) in
        TUNED.into_iter().flat_map(|own| Model::all().into_iter().map(move |model| (own, model)))
    {
        let builder = Layout::builder(generate::grid(20, 20).unwrap()).backend(backend).gpu(gpu());
        let (case, mut layout) =
            (format!("{backend}, {}", model.name()), builder.model(model).build().unwrap());
        layout.run().unwrap();
        let before = layout.positions().unwrap();
        let edge = distance(&before[42], &before[43]);
        let settle = |layout: &mut Layout| {
            let until = Until::settled().max_iterations(3000);
            assert_eq!(
                layout.run_with(until, |_| ControlFlow::Continue(())).unwrap(),
                Outcome::Settled,
                "{case}"
            );
            let now = layout.positions().unwrap();
            assert!((240..400).all(|node| now[node] == before[node]), "{case}");
            now
        };
        layout
            .edit(Edit::new().add_nodes(1).add_edge(400, 42, 1.0).add_edge(400, 43, 1.0))
            .unwrap();
        let now = settle(&mut layout);
        assert!((0.05..2.5).contains(&(distance(&now[400], &now[42]) / edge)), "{case}");
        assert!((0..400).all(|node| distance(&now[node], &before[node]) < edge), "{case}");

        let goal =
            [0, 1].map(|axis| before[10][axis] + 2.0 * (before[10][axis] - before[30][axis]));
        layout.set_fixed(10, true).and(layout.move_node(10, &goal)).unwrap();
        let now = settle(&mut layout);
        assert!(
            now[10] == goal && distance(&now[30], &goal) < distance(&before[30], &goal),
            "{case}"
        );
        layout.set_fixed(10, false).unwrap();
        assert!(settle(&mut layout)[10] != goal, "{case}");

        layout.reheat().and(layout.step(3)).unwrap();
        assert!(layout.positions().unwrap()[399] != before[399], "{case}");
    }
}

#[test]
fn a_drawing_makes_room_once_it_has_grown_much() {
    let mut layout =
        Layout::builder(generate::tree(200, 3).unwrap()).backend(Backend::Cpu).build().unwrap();
    for node in 200..600 {
        layout.edit(Edit::new().add_nodes(1).add_edge((node - 1) / 3, node, 1.0)).unwrap();
        layout.run().unwrap();
    }
    let reach = |layout: &mut Layout| {
        let positions = layout.positions().unwrap();
        positions.iter().map(|point| distance(point, &positions[0])).sum::<f32>()
    };
    let mut fresh = Layout::builder(layout.graph().clone()).backend(Backend::Cpu).build().unwrap();
    fresh.run().unwrap();
    assert!((0.85..1.15).contains(&(reach(&mut layout) / reach(&mut fresh))));
}

#[test]
fn a_settled_drawing_outlives_its_device_and_a_refused_edit() {
    let gpu = device_with(Default::default());
    let mut layout =
        on(Backend::Gpu, &generate::grid(4, 4).unwrap()).gpu(gpu.clone()).build().unwrap();
    let before = layout.run().and_then(|_| layout.positions()).unwrap();
    gpu.device().destroy();
    assert!(matches!(layout.edit(Edit::new().add_nodes(1)), Err(Error::DeviceLost)));
    assert!(layout.is_settled() && layout.positions().unwrap() == before);
}

#[test]
fn an_edit_on_a_lost_device_changes_nothing_or_goes_on_on_the_cpu() {
    for backend in [Backend::Gpu, Backend::Auto] {
        let (gpu, graph) = (device_with(Default::default()), generate::grid(8, 8).unwrap());
        let mut layout = on(backend, &graph).gpu(gpu.clone()).build().unwrap();
        layout.edit(Edit::new().remove_node(63)).and(layout.step(2)).unwrap();
        gpu.device().destroy();
        let result = layout.edit(Edit::new().remove_node(0).add_edge(1, 40, 1.0));
        if backend == Backend::Gpu {
            assert!(matches!(result, Err(Error::DeviceLost)) && layout.graph().node_count() == 63);
        } else {
            result.and(layout.step(2)).unwrap();
            assert_eq!((layout.positions().unwrap().len(), layout.backend()), (62, Backend::Cpu));
        }
    }
}
