//! Devices that fail.

use forcemap::{Backend, Edit, Error, generate, wgpu};

use crate::common::*;

#[test]
fn a_lost_device_is_a_typed_error_from_every_call() {
    let (gpu, graph) = (device_with(Default::default()), generate::grid(8, 8).unwrap());
    let mut layout = on(Backend::Gpu, &graph).gpu(gpu.clone()).build().unwrap();
    layout.step(3).unwrap();
    gpu.device().destroy();
    let errors = [
        layout.step(1).unwrap_err(),
        layout.positions().unwrap_err(),
        pollster::block_on(layout.positions_async()).unwrap_err(),
        layout.force_error().unwrap_err(),
        layout.measure(1).unwrap_err(),
        layout.edit(Edit::new().add_nodes(1)).unwrap_err(),
        on(Backend::Gpu, &graph).gpu(gpu).build().unwrap_err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Error::DeviceLost)), "{errors:?}");
}

#[test]
fn auto_goes_on_on_the_cpu_from_the_last_good_positions() {
    let (gpu, graph) = (device_with(Default::default()), generate::grid(8, 8).unwrap());
    let mut layout = on(Backend::Auto, &graph).gpu(gpu.clone()).model(exact()).build().unwrap();
    layout.step(2).unwrap();
    layout.positions().unwrap();
    layout.step(1).unwrap();
    assert!(layout.backend() == Backend::Gpu && layout.fallback().is_none());

    gpu.device().destroy();
    layout.step(2).unwrap();
    assert!(
        layout.backend() == Backend::Cpu && matches!(layout.fallback(), Some(Error::DeviceLost))
    );
    assert_eq!(layout.progress().iteration, 5);
    assert!(
        difference(&layout.positions().unwrap(), &after(5, on(Backend::Reference, &graph))) < 1e-3
    );
}

#[test]
fn a_move_that_a_lost_device_swallowed_is_kept() {
    let gpu = device_with(Default::default());
    let mut layout =
        on(Backend::Auto, &generate::grid(4, 4).unwrap()).gpu(gpu.clone()).build().unwrap();
    layout.step(5).unwrap();
    gpu.device().destroy();
    layout.set_fixed(2, true).unwrap();
    layout.move_node(2, &[7.0, 8.0]).unwrap();
    layout.step(5).unwrap();
    assert_eq!(layout.positions().unwrap()[2], [7.0, 8.0]);
}

#[test]
fn a_graph_past_a_limit_names_it_and_auto_takes_the_cpu() {
    let graph = generate::grid(100, 100).unwrap();
    let usual = wgpu::Limits::default;
    let cases = [
        (
            "max_storage_buffer_binding_size",
            wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..usual() },
        ),
        ("max_buffer_size", wgpu::Limits { max_buffer_size: 1 << 16, ..usual() }),
        (
            "max_storage_buffers_per_shader_stage",
            wgpu::Limits { max_storage_buffers_per_shader_stage: 4, ..usual() },
        ),
        (
            "max_compute_workgroups_per_dimension",
            wgpu::Limits { max_compute_workgroups_per_dimension: 16, ..usual() },
        ),
        (
            "max_compute_workgroup_storage_size",
            wgpu::Limits { max_compute_workgroup_storage_size: 1024, ..usual() },
        ),
    ];
    for (expected, limits) in cases {
        let gpu = device_with(limits);
        let error = on(Backend::Gpu, &graph).gpu(gpu.clone()).build().unwrap_err();
        assert!(matches!(error, Error::DeviceLimit { name, .. } if name == expected), "{error}");

        let layout = on(Backend::Auto, &graph).gpu(gpu).build().unwrap();
        assert!(
            layout.backend() == Backend::Cpu
                && matches!(layout.fallback(), Some(Error::DeviceLimit { .. }))
        );
    }
}

#[test]
fn a_graph_that_outgrows_the_device_stays_as_it_was() {
    let gpu = device_with(wgpu::Limits {
        max_storage_buffer_binding_size: 1 << 16,
        ..Default::default()
    });
    let mut layout = on(Backend::Gpu, &generate::grid(4, 4).unwrap()).gpu(gpu).build().unwrap();
    assert!(matches!(layout.edit(Edit::new().add_nodes(10_000)), Err(Error::DeviceLimit { .. })));
    layout.step(1).unwrap();
    assert_eq!(layout.positions().unwrap().len(), 16);
}
