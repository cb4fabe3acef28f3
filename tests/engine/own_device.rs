//! Running on the caller's device and encoder.

use forcemap::{Backend, Error, Layout, generate, wgpu};

use crate::common::*;

#[test]
fn recorded_steps_equal_plain_ones_and_fill_the_position_buffer() {
    let (graph, gpu) = (generate::grid(9, 9).unwrap(), gpu());
    let mut layout = pollster::block_on(on(Backend::Auto, &graph).build_async()).unwrap();
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let copy = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 16 * 81,
        usage,
        mapped_at_creation: false,
    });
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    layout.record(&mut encoder, 7).unwrap();
    encoder.copy_buffer_to_buffer(layout.position_buffer().unwrap(), 0, &copy, 0, None);
    gpu.queue().submit([encoder.finish()]);

    let positions = pollster::block_on(layout.positions_async()).unwrap();
    assert_eq!(layout.progress().iteration, 7);
    assert_eq!(positions, after(7, on(Backend::Gpu, &graph)));
    let (sender, mapped) = std::sync::mpsc::channel();
    copy.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
    gpu.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    mapped.recv().unwrap().unwrap();
    let expected: Vec<_> = positions
        .iter()
        .flat_map(|point| [point[0], point[1], 0.0, 1.0])
        .flat_map(f32::to_ne_bytes)
        .collect();
    assert_eq!(copy.get_mapped_range(..).unwrap()[..], expected);
}

#[test]
fn a_step_after_recorded_ones_counts_from_them() {
    let (graph, gpu) = (generate::grid(5, 5).unwrap(), gpu());
    let mut layout = on(Backend::Gpu, &graph).build().unwrap();
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    layout.record(&mut encoder, 7).unwrap();
    gpu.queue().submit([encoder.finish()]);
    layout.step(300).unwrap();
    assert_eq!(layout.progress().iteration, 307);
}

#[test]
fn a_cpu_layout_has_nothing_to_record() {
    let mut layout = on(Backend::Cpu, &generate::grid(2, 2).unwrap()).build().unwrap();
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    assert!(matches!(layout.record(&mut encoder, 1), Err(Error::Unsupported(_))));
    assert!(layout.position_buffer().is_none() && layout.gpu().is_none());
}

#[test]
fn a_layout_and_its_futures_can_go_to_another_thread() {
    fn sendable<T: Send>(value: T) -> T {
        value
    }
    let mut layout: Layout = pollster::block_on(sendable(
        on(Backend::Gpu, &generate::grid(3, 3).unwrap()).build_async(),
    ))
    .unwrap();
    let worker = std::thread::spawn(move || {
        layout.step(2).and_then(|()| pollster::block_on(sendable(layout.positions_async())))
    });
    assert_finite_and_apart(&worker.join().unwrap().unwrap());
}

#[test]
fn building_asynchronously_leaves_the_polling_thread_free() {
    let graph = generate::social(30_000, 90_000, 1).unwrap();
    let builder = || Layout::builder(graph.clone()).backend(Backend::Cpu);
    let mut building = std::pin::pin!(builder().build_async());
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    assert!(building.as_mut().poll(&mut context).is_pending());
    assert_eq!(pollster::block_on(building).unwrap().positions().unwrap(), after(0, builder()));
}

#[test]
fn small_coarse_levels_of_a_placement_run_on_the_cpu() {
    let graph = generate::social(5000, 15_000, 1).unwrap();
    let [on_gpu, on_cpu] = [Backend::Gpu, Backend::Cpu].map(|backend| {
        let (builder, mut stages) =
            (on(backend, &graph).init(forcemap::Init::Multilevel), Vec::new());
        builder.build_keeping(Some(&mut stages), |_| std::ops::ControlFlow::Continue(())).unwrap();
        stages
    });
    assert!(on_gpu.len() > 1 && on_gpu == on_cpu);
}

fn measured(nodes: usize, seed: u64) -> forcemap::Measurement {
    let graph = generate::social(nodes, 5 * nodes, seed).unwrap();
    let settled = after(100, on(Backend::Cpu, &graph).seed(seed));
    let placed = graph.to_builder().positions(settled).build().unwrap();
    on(Backend::Gpu, &placed).build().unwrap().measure(1).unwrap()
}

#[test]
fn the_repulsion_fills_its_lanes_with_little_work() {
    for seed in 1..=2 {
        let found = measured(110_000, seed);
        assert!((20.0..=90.0).contains(&found.interactions_per_node.unwrap()), "{found:?}");
        assert!((0.7..1.0).contains(&found.lane_use.unwrap()), "{found:?}");
        assert!((0.1..1.0).contains(&found.gather_lane_use.unwrap()), "{found:?}");
        assert!((50..2000).contains(&found.longest_chain.unwrap()), "{found:?}");
        assert!(found.dispatches.unwrap() <= 40, "{found:?}");
    }
}

#[test]
fn twenty_thousand_nodes_give_a_card_enough_to_do() {
    let launched = measured(20_000, 1).invocations;
    for pass in ["near_field", "sort_scatter", "bounds", "totals", "displace"] {
        assert!(launched.iter().any(|&(name, count)| name == pass && count >= 10_000), "{pass}");
    }
}
