//! Faults that a software device never has, and what becomes of a layout that meets them.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::{Fault, software_gpu};
use crate::{Backend, Error, Gpu, Init, Layout, Result, Until, generate};

fn layout(backend: Backend, gpu: &Gpu) -> Result<Layout> {
    let graph = generate::social(200, 600, 1)?;
    Layout::builder(graph).backend(backend).gpu(gpu.clone()).init(Init::Random).build()
}

/// Asserts that `Gpu` fails for this reason, and that `Auto` ends where the CPU would have.
#[track_caller]
fn assert_survived(gpu: &Gpu, reason: &str, run: impl Fn(Backend) -> Result<Layout>) {
    let error = run(Backend::Gpu).unwrap_err();
    assert!(error.is_device_fault() && error.to_string().contains(reason), "{error}");
    let mut auto = run(Backend::Auto).unwrap();
    let mut cpu = layout(Backend::Cpu, gpu).unwrap();
    assert_eq!(auto.fallback().map(Error::to_string), Some(error.to_string()));
    cpu.step(auto.progress().iteration).unwrap();
    assert_eq!(auto.backend(), Backend::Cpu);
    assert_eq!(auto.positions().unwrap(), cpu.positions().unwrap());
}

#[test]
fn a_miscompiled_pass_is_noticed() {
    let gpu = software_gpu();
    let cases = [
        // The far field is missing, the near field pulls, and the sort loses keys.
        ("sum.value += source.field;", "", "wrong force"),
        ("sum += delta * (bodies", "sum -= delta * (bodies", "wrong force"),
        ("sorted[start + rank] = key;", "sorted[start] = key;", "wrong sort keys"),
        // Traversals never end, rounds are not counted, and steps are not.
        ("f32(traversal.cursor != NOWHERE)", "1.0", "did not run"),
        ("state.rounds++;", "", "did not run"),
        ("state.iteration++;", "", "did not run"),
    ];
    for (right, wrong, reason) in cases {
        gpu.injector.set(Fault::Miscompiled(right, wrong));
        gpu.records.tested.lock().unwrap().clear();
        assert_survived(&gpu, reason, |backend| {
            let mut layout = layout(backend, &gpu)?;
            layout.step(3).map(|()| layout)
        });
    }
}

#[test]
fn work_that_did_not_run_and_exhausted_memory_are_faults() {
    let gpu = software_gpu();
    // The submissions are those of the first step, the other two, and the read-backs after them.
    let dropped = [0, 1, 2, 3, 4].map(|after| (Fault::DroppedSubmission(after), "did not run"));
    for (fault, reason) in dropped.into_iter().chain([(Fault::OutOfMemory, "out of memory")]) {
        assert_survived(&gpu, reason, |backend| {
            let mut layout = layout(backend, &gpu)?;
            gpu.injector.set(fault);
            layout.step(3)?;
            layout.positions()?;
            assert!(gpu.injector.is_spent());
            Ok(layout)
        });
    }
}

#[test]
fn a_first_step_that_only_the_real_graph_gets_wrong_is_noticed() {
    let gpu = software_gpu();
    let wrong = "sum += delta * factor * select(1.0, -1.0, params.nodes == 200u);";
    gpu.injector.set(Fault::Miscompiled("sum += delta * factor;", wrong));
    assert_survived(&gpu, "its first step", |backend| {
        let mut layout = layout(backend, &gpu)?;
        layout.step(3).map(|()| layout)
    });
    let recorded = layout(Backend::Gpu, &gpu).unwrap().record(&mut gpu.encoder(), 1);
    assert!(recorded.unwrap_err().to_string().contains("its first step"));
}

#[test]
fn a_loss_in_a_poll_is_an_error_that_a_program_can_keep_silent() {
    static PRINTED: AtomicBool = AtomicBool::new(false);
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.to_string().contains("Device::poll") {
        true => PRINTED.store(true, Ordering::Relaxed),
        false => usual(panic),
    }));
    let gpu = software_gpu();
    let is_printed = || {
        let mut layout = layout(Backend::Gpu, &gpu).unwrap();
        gpu.injector.set(Fault::LostInPoll);
        assert!(matches!(layout.step(1), Err(Error::DeviceLost)));
        PRINTED.swap(false, Ordering::Relaxed)
    };
    assert!(is_printed());
    Gpu::silence_lost_devices();
    assert!(!is_printed());
}

#[test]
#[ignore = "slow"]
fn slow_no_single_submission_of_a_run_is_lost_unseen() {
    let mut gpu = software_gpu();
    let run = |gpu: &Gpu, has_renderer: bool, fault: Option<Fault>| {
        let mut layout = layout(Backend::Gpu, gpu).unwrap();
        fault.into_iter().for_each(|fault| gpu.injector.set(fault));
        if has_renderer {
            layout.step(1)?;
            layout.gpu_solver_mut().rounds.pace.note(Duration::from_secs(1), 1);
            layout.step(1)?;
        } else {
            layout.run_with(Until::settled().max_iterations(1), |_| ControlFlow::Continue(()))?;
            layout.measure(1)?;
        }
        layout.positions()
    };
    for has_renderer in [false, true] {
        gpu.has_renderer = has_renderer;
        run(&gpu, has_renderer, None).unwrap();
        let mut submissions = 0;
        while let Err(error) = run(&gpu, has_renderer, Some(Fault::DroppedSubmission(submissions)))
        {
            assert!(error.to_string().contains("did not run"), "{error}");
            submissions += 1;
        }
        assert!(!gpu.injector.is_spent(), "submission {submissions} was lost unseen");
        assert!(submissions > 9, "{submissions}");
        *gpu.injector.0.lock().unwrap() = None;
    }
}

#[test]
fn a_device_that_hangs_is_given_up_and_one_that_lags_is_not() {
    let step = |backend, nodes, delay| {
        let (gpu, graph) = (software_gpu(), generate::grid(nodes, 1).unwrap());
        let builder = Layout::builder(graph).backend(backend).gpu(gpu.clone());
        let builder = builder.init(Init::Random);
        // The check of a first step would meet the delay before any step does.
        builder.clone().build().unwrap().step(1).unwrap();
        let mut layout = builder.build().unwrap();
        gpu.injector.set(Fault::Delayed(Duration::from_secs(delay)));
        layout.step(1).map(|()| layout)
    };
    // A step on the larger graph may take half a minute more than any wait may.
    assert!(step(Backend::Gpu, 60_000, 65).is_ok());
    assert!(step(Backend::Gpu, 100, 65).unwrap_err().to_string().contains("it hangs"));
    let auto = step(Backend::Auto, 100, 65).unwrap();
    assert_eq!((auto.backend(), auto.progress().iteration), (Backend::Cpu, 1));
}
