//! The one device of a process. This test loses it on purpose, so it has a process to itself.

mod adapters;

use forcemap::{Backend, Gpu, Layout, generate, wgpu};

fn lay_out(side: usize) -> Gpu {
    let builder = Layout::builder(generate::grid(side, side).unwrap()).backend(Backend::Gpu);
    let mut layout = builder.build().unwrap();
    layout.run().unwrap();
    layout.gpu().unwrap().clone()
}

#[test]
fn layouts_share_one_device_until_it_is_lost() {
    let own = adapters::open(adapters::best(), wgpu::Limits::default());
    let first = lay_out(5);
    assert!(first.device() != own.device());
    let before = first.usage();
    assert_eq!(before.self_tests.len(), 1);

    let second = std::thread::spawn(|| lay_out(7)).join().unwrap();
    assert!(second.device() == first.device());
    assert_eq!(
        (second.usage().pipelines, second.usage().self_tests),
        (before.pipelines, before.self_tests)
    );

    first.device().destroy();
    assert!(lay_out(5).device() != first.device());
}
