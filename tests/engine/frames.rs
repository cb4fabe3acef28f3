//! The calls of a frame loop.

use std::time::{Duration, Instant};

use forcemap::{
    Backend, Edit, Error, Layout, Model, NeighborEmbedding, Outcome, Positions, Until, generate,
};

use crate::common::*;

const FRAME: Duration = Duration::from_millis(4);

/// Gives the last positions that it polled.
fn settle(layout: &mut Layout) -> Positions {
    let (deadline, mut last) = (Instant::now() + Duration::from_secs(200), None);
    while !layout.is_settled() {
        assert!(Instant::now() < deadline);
        layout.advance(FRAME).unwrap();
        last = layout.poll_positions().unwrap().or(last);
        std::thread::sleep(Duration::from_micros(200));
    }
    last.unwrap()
}

#[test]
fn frames_end_in_the_drawing_of_a_run_and_then_rest_until_woken() {
    let graph = generate::social(300, 450, 1).unwrap();
    for backend in ALL {
        let builder =
            || Layout::builder(graph.clone()).backend(backend).gpu(gpu().shared_with_renderer());
        let (mut layout, mut whole) = (builder().build().unwrap(), builder().build().unwrap());
        whole.run().unwrap();
        assert!(whole.is_settled() && !layout.is_settled());
        let polled = settle(&mut layout);
        assert_eq!(polled, layout.positions().unwrap(), "{backend}");
        assert!(difference(&polled, &whole.positions().unwrap()) < 0.1, "{backend}");

        let iteration = layout.progress().iteration;
        assert_eq!(layout.advance(FRAME).unwrap(), Outcome::Settled);
        assert!(
            layout.poll_positions().unwrap().is_none() && layout.progress().iteration == iteration
        );
        layout.reheat().unwrap();
        assert!(settle(&mut layout) != polled && layout.progress().iteration > iteration);
    }
}

#[test]
fn positions_keep_coming_while_every_frame_has_an_edit() {
    let mut layout = on(Backend::Gpu, &generate::grid(8, 8).unwrap()).build().unwrap();
    layout.move_node(63, &[7.0, 9.0]).and(layout.set_fixed(63, true)).unwrap();
    let mut polls = 0;
    for pinned in (3..63).rev() {
        layout.edit(Edit::new().add_nodes(2).remove_node(0)).unwrap();
        layout.advance(FRAME).unwrap();
        if let Some(polled) = layout.poll_positions().unwrap() {
            assert_eq!((polled.len(), &polled[pinned]), (127 - pinned, &[7.0, 9.0][..]));
            polls += 1;
        }
        layout.gpu().unwrap().device().poll(forcemap::wgpu::PollType::wait_indefinitely()).unwrap();
    }
    assert!(polls >= 25, "{polls}");
}

#[test]
fn changes_between_frames_count_while_steps_are_under_way() {
    for model in [Model::default(), NeighborEmbedding::default().into()] {
        let mut layout =
            on(Backend::Gpu, &generate::grid(12, 12).unwrap()).model(model).build().unwrap();
        layout.set_fixed(0, true).unwrap();
        for frame in 0..40 {
            layout.advance(FRAME).unwrap();
            let count = layout.graph().node_count();
            assert!(layout.poll_positions().unwrap().is_none_or(|polled| polled.len() == count));
            layout.move_node(0, &[frame as f32, 0.0]).unwrap();
            match frame % 4 {
                0 => layout.edit(Edit::new().add_nodes(2).add_edge(count as u32, 5, 1.0)).unwrap(),
                2 => layout.edit(Edit::new().remove_node(20)).unwrap(),
                _ => {}
            }
        }
        let positions = settle(&mut layout);
        assert!(positions.len() == 154 && positions[0] == [39.0, 0.0]);
        assert_finite_and_apart(&positions);
    }
}

#[test]
fn a_frame_takes_no_more_steps_than_it_may() {
    for backend in TUNED {
        let mut layout = on(backend, &generate::grid(6, 6).unwrap()).build().unwrap();
        for _ in 0..5 {
            layout.advance(Until::iterations(1)).unwrap();
            layout.positions().unwrap();
        }
        assert_eq!(
            layout.positions().unwrap(),
            after(5, on(backend, &generate::grid(6, 6).unwrap()))
        );
    }
}

#[test]
fn a_frame_returns_before_a_long_step_has_ended() {
    let mut layout =
        on(Backend::Gpu, &generate::social(30_000, 60_000, 1).unwrap()).build().unwrap();
    layout.step(1).unwrap();
    let mut frames = 0;
    while layout.progress().iteration < 6 {
        layout.advance(Until::iterations(1)).unwrap();
        frames += 1;
    }
    assert!(frames > 10, "{frames}");
}

#[test]
fn a_lost_device_ends_the_frames_or_hands_them_to_the_cpu() {
    for backend in [Backend::Gpu, Backend::Auto] {
        let gpu = device_with(Default::default());
        let mut layout =
            on(backend, &generate::grid(6, 6).unwrap()).gpu(gpu.clone()).build().unwrap();
        layout.advance(FRAME).unwrap();
        gpu.device().destroy();
        if backend == Backend::Gpu {
            let mut results = std::iter::repeat_with(|| layout.advance(FRAME)).take(10_000_000);
            assert!(matches!(results.find(Result::is_err), Some(Err(Error::DeviceLost))));
        } else {
            assert_finite_and_apart(&settle(&mut layout));
            assert_eq!(layout.backend(), Backend::Cpu);
        }
    }
}
