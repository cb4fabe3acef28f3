//! Each pass against its own invariants, and the shaders against the host and other platforms.

#[path = "../../../../../tests/adapters/mod.rs"]
mod adapters;
mod direct3d;
mod headers;
mod host;
mod self_test;
pub mod software_only;

use std::sync::OnceLock;

use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::counts::traversal_bytes;
use super::tuning::{self, STRIDE};
use super::types::{CELL_BYTES, EXPANSION_BYTES, SPAN_BYTES, SUMMARY_BYTES, State, decode};
use super::{source, *};
use crate::engine::model::{Attraction, FarField, Motion, Repulsion, Rules};
use crate::engine::solver::reference::Reference;
use crate::engine::solver::tests::{awkward_clouds, force_error, world};
use crate::engine::support::{distance, hash};
use crate::{Graph, generate, wgpu};

/// A device with wgpu's default limits and no optional feature.
pub fn gpu() -> &'static Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| adapters::open(adapters::best(), wgpu::Limits::default()))
}

fn variant(dimensions: u32, repulsion: Repulsion) -> Variant {
    let on = dimensions == 3;
    Variant {
        dimensions,
        repulsion,
        attraction: if on { Attraction::Spring } else { Attraction::Linear },
        list_length: if on { tuning::LONG_LIST } else { tuning::SHORT_LIST },
        counted: on,
        ..Variant::default()
    }
}

fn solver_for(points: &[[f32; 3]], dimensions: usize) -> (World, GpuSolver) {
    let masses = (0..points.len()).map(|node| 1.0 + (node % 7) as f32);
    let fixed = (0..points.len()).map(|node| node % 5 == 1);
    let graph = Graph::builder().nodes(points.len()).masses(masses).fixed(fixed).build().unwrap();
    let world = world(graph, 1.2);
    let coordinates = points.iter().flat_map(|point| &point[..dimensions]).copied().collect();
    let start = Snapshot::at_rest(Positions::trusted(dimensions, coordinates), world.rules());
    let mut solver = GpuSolver::new(gpu(), world.system(), &start, &Threads::default()).unwrap();
    solver.check_first_forces(world.system()).unwrap();
    (world, solver)
}

/// Checks every cloud in 2D and 3D, after the stages up to `last`.
fn after_stage(last: StageKind, check: impl Fn(&GpuSolver)) {
    let clouds = awkward_clouds();
    for (points, dimensions) in clouds.iter().flat_map(|points| [(points, 2), (points, 3)]) {
        let (_, solver) = solver_for(points, dimensions);
        solver.submit(&solver.stages[..=last as usize]).unwrap();
        check(&solver);
    }
}

fn contents<T: bytemuck::Pod>(buffer: &wgpu::Buffer) -> Vec<T> {
    Channel::new(gpu()).unwrap().values(buffer).unwrap()
}

fn keys(buffer: &wgpu::Buffer) -> Vec<u64> {
    let join = |[high, low]: [u32; 2]| u64::from(high) << 32 | u64::from(low);
    contents(buffer).into_iter().map(join).collect()
}

fn unsorted_keys(solver: &GpuSolver) -> Vec<u64> {
    keys(&solver.buffers["unsorted_keys"])[..solver.counts.nodes as usize].to_vec()
}

#[test]
fn morton_codes_interleave_the_cells_of_the_frame() {
    after_stage(StageKind::Morton, |solver| {
        let state = decode::<State>(contents(&solver.buffers["state"])).unwrap();
        let dimensions = solver.variant.dimensions as usize;
        let points = contents::<[f32; 4]>(&solver.buffers["positions"]);
        let bits = 40 / dimensions;
        for (slot, key) in unsorted_keys(solver).into_iter().enumerate() {
            assert_eq!(key & 0xff_ffff, slot as u64);
            let node = solver.order.nodes[slot] as usize;
            for (axis, x) in points[node].into_iter().enumerate().take(dimensions) {
                let cell = (0..bits)
                    .fold(0, |cell, bit| cell << 1 | key >> (63 - bit * dimensions - axis) & 1);
                let place = (x - state.origin[axis]) * state.scale;
                assert!(cell.abs_diff((place as u64).min((1 << bits) - 1)) <= 1);
            }
        }
    });
}

#[test]
fn the_frame_ignores_a_far_node() {
    let (_, solver) = solver_for(awkward_clouds().last().unwrap(), 3);
    solver.submit(&solver.stages[..1]).unwrap();
    let state = decode::<State>(contents(&solver.buffers["state"])).unwrap();
    assert!((100.0..1000.0).contains(&((1 << 13) as f32 / state.scale)), "{state:?}");
}

#[test]
fn the_sort_orders_the_keys_and_loses_none() {
    after_stage(StageKind::Morton, |solver| {
        let mut expected = unsorted_keys(solver);
        expected.sort_unstable();
        solver.submit(&solver.stages[2..3]).unwrap();
        assert_eq!(keys(&solver.buffers["keys"]), expected);
    });
}

#[test]
fn the_scan_sums_rows_longer_than_its_workgroup() {
    for tiles in [1, 15, 16, 17, 100] {
        let (_, solver) = solver_for(&vec![[0.0; 3]; tiles * tuning::REDUCE_LANES as usize], 2);
        let counts: Vec<_> = (0..tiles as u32 * tuning::RADIX).map(|at| hash(at) % 100).collect();
        solver.channel.write(&solver.buffers["counts"], 0, &counts).unwrap();
        solver.channel.submit([&solver.stages[2].dispatches[1]]).unwrap();

        let sums = contents::<u32>(&solver.buffers["counts"]);
        let totals = contents::<u32>(&solver.buffers["totals"]);
        let mut running = vec![0; totals.len()];
        for (counts, sums) in counts.chunks(totals.len()).zip(sums.chunks(totals.len())) {
            assert_eq!(sums, running);
            running.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
        assert_eq!(totals, running);
    }
}

#[test]
fn the_tree_covers_every_body_once_and_summarizes_it() {
    after_stage(StageKind::Summaries, |solver| {
        let cells = contents::<[u32; 16]>(&solver.buffers["cells"]);
        let bodies = contents::<[f32; 4]>(&solver.buffers["bodies"]);
        assert_eq!(check_cell(&cells, &bodies, cells.len() - 1, 0), bodies.len());
    });
}

/// Checks a subtree whose bodies must begin at `start`, and returns where they end.
fn check_cell(cells: &[[u32; 16]], bodies: &[[f32; 4]], index: usize, start: usize) -> usize {
    let [first, end, children] = [12, 13, 14].map(|word| cells[index][word] as usize);
    assert_eq!(first, start);
    if children == u32::MAX as usize {
        assert!((1..2 * STRIDE as usize).contains(&(end - first)));
    } else {
        assert_eq!(children % 2, 0, "siblings share a cache line");
        let middle = check_cell(cells, bodies, children, start);
        assert_eq!(check_cell(cells, bodies, children + 1, middle), end);
    }

    let own = &bodies[start..end];
    let value = |word: usize| f64::from(f32::from_bits(cells[index][word]));
    let mass: f64 = own.iter().map(|body| f64::from(body[3])).sum();
    let mean = |of: &dyn Fn([f64; 3]) -> f64| {
        let offset =
            |body: &[f32; 4]| std::array::from_fn(|axis| f64::from(body[axis]) - value(axis));
        own.iter().map(|body| f64::from(body[3]) * of(offset(body))).sum::<f64>() / mass
    };
    let radius = value(3);
    let slack = 1e-5 * (radius + (0..3).map(|axis| value(axis).abs()).sum::<f64>());
    assert!((value(7) / mass - 1.0).abs() < 1e-5);
    let length = |offset: [f64; 3]| offset.iter().map(|x| x * x).sum::<f64>().sqrt();
    assert_eq!(mean(&|offset| f64::from(length(offset) > radius + slack)), 0.0);
    let is_close = |moment: f64, word| (moment - value(word)).abs() <= slack * (radius + slack);
    for (axis, (a, b)) in [(0, 1), (0, 2), (1, 2)].into_iter().enumerate() {
        assert!(mean(&|offset| offset[axis]).abs() <= slack);
        assert!(is_close(mean(&|offset| offset[axis].powi(2)), 4 + axis));
        assert!(is_close(mean(&|offset| offset[a] * offset[b]), 8 + axis));
    }
    end
}

#[test]
fn the_reductions_sum_over_the_free_nodes() {
    for points in awkward_clouds().iter().take(16) {
        let (world, mut solver) = solver_for(points, 3);
        solver.step(world.system(), 1).unwrap();
        let before = solver.snapshot().unwrap();
        solver.step(world.system(), 1).unwrap();
        let now = solver.snapshot().unwrap();

        let (mut swing, mut traction, mut moves) = (0.0, 0.0, Vec::new());
        for (node, traits) in world.particles().iter().enumerate().filter(|(_, own)| !own.fixed) {
            let (force, old) = (&now.forces[3 * node..][..3], &before.forces[3 * node..][..3]);
            let reversed: Vec<_> = old.iter().map(|x| -x).collect();
            swing += f64::from(traits.mass) * distance(force, old);
            traction += f64::from(traits.mass) * distance(force, &reversed) / 2.0;
            moves.push(distance(&now.positions[node], &before.positions[node]));
        }
        let movement = moves.iter().sum::<f64>() / moves.len() as f64;
        for (found, expected) in [
            (now.control.totals.swing, swing),
            (now.control.totals.traction, traction),
            (now.control.movement, movement),
        ] {
            let slack = 1e-4 * expected + 1e-6;
            assert!((found - expected).abs() <= slack, "{found} is not {expected}");
        }
    }
}

#[test]
fn traversals_that_spill_into_later_rounds_give_the_same_bits() {
    let points = &awkward_clouds()[10];
    for far_field in [FarField::FRESH, FarField { period: 3, kept_until: 8 }] {
        let run = |traversals: u32| {
            let (world, mut solver) = solver_for(points, 2);
            let rules = Rules { far_field, ..world.rules().clone() };
            let system = System { rules: &rules, ..world.system() };
            solver.counts.traversal_budget = 20;
            solver.follow(system).unwrap();
            for steps in [2, 7] {
                solver.traversals = traversals;
                solver.step(system, steps).unwrap();
            }
            assert_eq!(solver.control.iteration, 9);
            (solver.traversals, solver.positions().unwrap())
        };
        let ((raised, spilled), (unchanged, direct)) = (run(1), run(120));
        assert!(raised > 1 && unchanged == 120);
        assert_eq!(spilled, direct);
    }
}

#[test]
fn recalls_that_wait_for_a_long_traversal_are_no_fault() {
    let (world, mut solver) = solver_for(&awkward_clouds()[10], 2);
    solver.counts.traversal_budget = 20;
    // One period has more rounds than any traversal can need dispatches.
    let period = u64::from(solver.counts.most_traversals()) + 1;
    let rules = Rules { far_field: FarField::every(period), ..world.rules().clone() };
    let system = System { rules: &rules, ..world.system() };
    solver.follow(system).unwrap();
    for traversals in [120, 1] {
        solver.traversals = traversals;
        solver.step(system, period).unwrap();
    }
    assert_eq!(solver.control.iteration, 2 * period);
}

#[test]
fn a_far_field_outlasts_a_pair_that_pushes_a_billion_times_as_hard() {
    // The cloud lies to one side of the origin, where `f32` lets two nodes come so close.
    let mut points =
        Vec::from_iter((0..900).map(|at| [1.0 + (at % 30) as f32, (at / 30) as f32, 0.0]));
    (points[0], points[2]) = ([0.0; 3], [0.0, 1e-9, 0.0]);
    let (world, mut solver) = solver_for(&points, 2);
    let motion = Motion::Cooling { start: 0.3, cooling: 1.0, end: 0.0 };
    let far_field = FarField::every(9);
    let rules = Rules { motion, far_field, gravity_strength: 0.0, ..world.rules().clone() };
    let system = System { rules: &rules, ..world.system() };
    let start = Snapshot::at_rest(solver.positions().unwrap(), &rules);
    solver.restart(system, &start).unwrap();
    solver.step(system, 1).unwrap();
    let reference = Reference::new(&solver.snapshot().unwrap());
    solver.step(system, 1).unwrap();
    let error = force_error(&reference, system, &solver.snapshot().unwrap().forces, 0);
    assert!(error < 0.3, "{error}");
}

#[test]
fn every_tunable_keeps_the_forces_right_at_both_ends_of_its_range() {
    let graph = generate::social(6000, 30_000, 1).unwrap();
    let placed = crate::Layout::builder(graph.clone()).backend(crate::Backend::Cpu).build();
    let placed =
        graph.to_builder().positions(placed.unwrap().positions().unwrap()).build().unwrap();
    let names = ["stride", "narrow", "wide", "tile", "list", "traversals", "loop_checks"];
    for values in [[4, 32, 64, 256, 8, 1, 1], [32, 256, 256, 8192, 128, 16, 0]] {
        let tune = |gpu: Gpu, (name, value)| gpu.tuned(name, value).unwrap();
        let tuned = names.into_iter().zip(values).fold(gpu().clone(), tune);
        let mut layout = crate::Layout::builder(placed.clone()).gpu(tuned).build().unwrap();
        let counts = &layout.gpu_solver().counts;
        assert_eq!([counts.tile_length, counts.list_length], values[3..5]);
        layout.step(2).unwrap();
        assert!(layout.backend() == crate::Backend::Gpu, "{:?}", layout.fallback());
        assert!(layout.force_error().unwrap() < 0.01, "{values:?}");
    }
    assert!(gpu().tuned("wide", 100).unwrap_err().to_string().contains("a multiple of 64"));
}

#[test]
fn the_repulsion_is_accurate_on_awkward_clouds() {
    let clouds = awkward_clouds();
    for (points, dimensions) in clouds.iter().flat_map(|points| [(points, 2), (points, 3)]) {
        // Nodes that are closer than the softening feel another force than the exact one.
        if points[0][0].abs() < 1e-9 && points[0][0] > 0.0 {
            continue;
        }
        let (world, mut solver) = solver_for(points, dimensions);
        let found = solver.repulsion(world.system()).unwrap();
        let reference = Reference::new(&solver.snapshot().unwrap());
        let (mut error, mut whole) = (0.0, 0.0);
        for node in (0..points.len()).step_by(points.len() / 64 + 1) {
            let force = reference.repulsion_on(world.system(), node);
            for (exact, &found) in force.into_iter().zip(&found[node * dimensions..]) {
                error += (f64::from(found) - exact).powi(2);
                whole += exact * exact;
            }
        }
        // Along a line the forces nearly cancel, so the same error is a larger share of their sum.
        let limit: f64 = if points.iter().all(|point| point[1] == 0.0) { 0.05 } else { 0.01 };
        let share = (error / whole).sqrt();
        assert!(error <= limit.powi(2) * whole, "{} nodes in {dimensions}D: {share}", points.len());
    }
}

#[test]
fn the_counters_see_every_pair_of_an_exact_sum_and_change_no_bit() {
    let points = &awkward_clouds()[10];
    let (mut world, mut solver) = solver_for(points, 2);
    world.set_settings(crate::ForceAtlas2 { theta: 0.0, ..Default::default() }.into());
    let plain = solver.repulsion(world.system()).unwrap();
    let work = solver.count_work(world.system()).unwrap();
    let all = points.len().pow(2) as u64;
    assert!((all..all + all / 100).contains(&(work.interactions + 1000)), "{work:?}");
    assert_eq!(solver.repulsion(world.system()).unwrap(), plain);
}

#[test]
fn buffers_stay_within_200_bytes_a_node_and_16_an_edge() {
    let sparse = generate::random(3000, 3000, 1);
    let dense = generate::random(1000, 400_000, 1);
    for graph in [sparse, dense, generate::tree(9000, 65)] {
        let world = world(graph.unwrap(), 1.2);
        let (nodes, edges) = (world.graph().node_count(), world.graph().edge_count());
        let start = Snapshot::at_rest(Positions::zeros(2, nodes), world.system().rules);
        let solver = GpuSolver::new(gpu(), world.system(), &start, &Threads::default()).unwrap();
        assert!(solver.buffers.bytes() <= (200 * nodes + 16 * edges) as u64);
    }
}

#[test]
fn the_largest_graph_needs_at_most_4_gb_under_either_main_model() {
    let (nodes, links) = (16_000_000, 200_000_000);
    let graph = generate::social(1000, 5000, 1).unwrap();
    for model in [crate::Model::default(), crate::NeighborEmbedding::default().into()] {
        let world = World::new(graph.clone(), Default::default(), model, 1);
        let counts = Counts::without_edges(nodes, Tunables::default(), 1 << 31);
        assert_eq!(counts.list_length, tuning::LONG_LIST);
        // As if all edges were a hub's.
        let counts = Counts { links, segments: links / counts.segment_length, ..counts };
        let own: u64 =
            buffers::sizes(&counts, Needs::of(world.system())).map(|(_, size)| size).sum();
        // One piece on its way up, and a whole and a last one on their way down.
        let staging = 3 * tuning::PIECE_BYTES as u64;
        assert!(own + staging <= 4_000_000_000, "{own}");
    }
    assert_eq!(
        Counts::without_edges(6_000_000, Tunables::default(), 128 << 20).list_length,
        tuning::SHORT_LIST
    );
}

pub fn struct_size(text: &str, name: &str) -> u64 {
    let module = naga::front::wgsl::parse_str(text).unwrap();
    let (_, found) =
        module.types.iter().find(|(_, kind)| kind.name.as_deref() == Some(name)).unwrap();
    found.inner.size(module.to_ctx()).into()
}

#[test]
fn the_host_knows_the_sizes_of_the_shaders_own_structs() {
    for dimensions in [2, 3] {
        let variant = variant(dimensions, Repulsion::Inverse);
        let text = source::FAR_FIELD.text(variant);
        let sizes = ["Summary", "Cell", "Span", "Expansion", "Traversal"]
            .map(|name| struct_size(&text, name));
        let traversal = traversal_bytes(variant.list_length);
        assert_eq!(sizes, [SUMMARY_BYTES, CELL_BYTES, SPAN_BYTES, EXPANSION_BYTES, traversal]);
    }
}

#[test]
fn the_small_structs_are_as_large_as_the_host_takes_them_to_be() {
    use source::{BOUNDS, DISPLACE, FAR_FIELD, HUBS, NEAR_FIELD, SAMPLE};
    let cases: [(_, &[_], _); 7] = [
        (BOUNDS, &["Box"], 32),
        (DISPLACE, &["Point", "Force", "Heat", "ForceSums", "MoveSums"], 16),
        (FAR_FIELD, &["Body", "LoopCounts"], 16),
        (NEAR_FIELD, &["LoopCounts"], 16),
        (NEAR_FIELD, &["Key"], 8),
        (HUBS, &["Segment"], 8),
        (SAMPLE, &["Pair"], 8),
    ];
    for (shader, names, bytes) in cases {
        let text = shader.text(variant(2, Repulsion::Inverse));
        names.iter().for_each(|name| assert_eq!(struct_size(&text, name), bytes, "{name}"));
    }
}

/// Validates WGSL without optional capabilities, and translates it to Metal and HLSL.
pub fn assert_portable(name: &str, text: &str) {
    let module = naga::front::wgsl::parse_str(text)
        .unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(text)));
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    let info = validator
        .validate(&module)
        .unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(text)));

    let metal = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, translation) = msl::write_string(&module, &info, &metal, &Default::default()).unwrap();
    assert!(translation.entry_point_names.iter().all(Result::is_ok), "{name} in Metal");
    let (mut output, options, pipeline) = (String::new(), Default::default(), Default::default());
    let reflection =
        hlsl::Writer::new(&mut output, &options, &pipeline).write(&module, &info, None).unwrap();
    assert!(reflection.entry_point_names.iter().all(Result::is_ok), "{name} in HLSL");
}

#[test]
fn the_bindings_and_the_lanes_are_those_that_a_parser_finds() {
    for shader in source::ALL.iter().chain(source::CEILINGS) {
        let text = shader.text(Variant::default());
        let module = naga::front::wgsl::parse_str(&text).unwrap();
        let globals = module.global_variables.iter();
        let bindings =
            globals.filter_map(|(_, global)| Some((global.name.clone()?, global.binding?.binding)));
        let mut lists = [source::bindings(&text), bindings.collect()];
        lists.iter_mut().for_each(|list| list.sort());
        assert_eq!(lists[0], lists[1], "{}", shader.name);
        let lanes: u32 = module.entry_points[0].workgroup_size.iter().product();
        assert_eq!(source::lanes(&text), lanes, "{}", shader.name);
    }
}

#[test]
fn every_shader_translates_to_metal_and_hlsl() {
    use Repulsion::{Gap, Inverse, InverseSquare, Student};
    for (dimensions, repulsion) in [(2, Inverse), (3, Gap), (3, InverseSquare), (2, Student)] {
        for shader in source::ALL.iter().chain(source::CEILINGS) {
            assert_portable(shader.name, &shader.text(variant(dimensions, repulsion)));
        }
    }
}
