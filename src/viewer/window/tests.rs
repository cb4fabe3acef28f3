//! A real window whose surface and device are lost.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::platform::x11::EventLoopBuilderExtX11;

use super::*;
use crate::engine::gpu_tests::software_only::Fault;
use crate::formats::network::Network;
use crate::viewer::ViewOptions;
use crate::viewer::document::Document;
use crate::{Backend, generate};

const NAME: &str = "viewer::window::tests::a_lost_surface_or_device_loses_no_layout";
const HAS_DISPLAY: &str = "FORCEMAP_TEST_DISPLAY";

/// winit takes its display from the environment, so the test runs again in a process of its own.
fn run_under_xvfb() {
    let arguments = ["-displayfd", "1", "-nolisten", "tcp"];
    let server =
        Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let (mut server, mut number) = (server.expect("this test needs Xvfb"), String::new());
    BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
    let mut test = Command::new(std::env::current_exe().unwrap());
    test.args(["--exact", NAME])
        .env("DISPLAY", format!(":{}", number.trim()))
        .env(HAS_DISPLAY, "1");
    let output = test.output().unwrap();
    server.kill().and_then(|()| server.wait()).unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
}

#[test]
fn a_lost_surface_or_device_loses_no_layout() {
    if std::env::var_os(HAS_DISPLAY).is_none() {
        return run_under_xvfb();
    }
    let graph = generate::grid(6, 6).unwrap();
    let mut options = ViewOptions { pause_after: Some(5), ..Default::default() };
    options.recipe.backend = Backend::Gpu;
    (options.recipe.style.width, options.recipe.style.height) = (400, 300);
    let document = Document::of(Network::from_graph(&graph));
    let mut events = EventLoop::with_user_event().with_x11().with_any_thread(true).build().unwrap();
    let mut handler = Handler::new(Start::of(document, options), events.create_proxy());
    let mut draw_until = |handler: &mut Handler, is_done: &dyn Fn(&Screen) -> bool| {
        let deadline = Instant::now() + Duration::from_secs(120);
        while !handler.screen.as_ref().is_some_and(is_done) {
            handler.screen.iter().for_each(|screen| screen.window.request_redraw());
            events.pump_app_events(Some(Duration::from_millis(10)), handler);
            assert!(handler.result.is_ok() && Instant::now() < deadline, "{:?}", handler.result);
        }
        let app = &handler.screen.as_ref().unwrap().app;
        (app.gpu.clone(), app.session.status.positions.clone().unwrap())
    };
    let is_paused =
        |screen: &Screen| screen.app.view.is_some() && screen.app.session.status.is_paused();
    let (gpu, before) = draw_until(&mut handler, &is_paused);

    gpu.injector.set(Fault::LostSurface);
    draw_until(&mut handler, &|_| gpu.injector.is_spent());
    handler.screen.as_mut().unwrap().app.view = None;
    assert_eq!((draw_until(&mut handler, &is_paused).1, handler.faults), (before.clone(), 0));

    gpu.device().destroy();
    let (new, after) =
        draw_until(&mut handler, &|screen| screen.app.message.is_some() && is_paused(screen));
    assert!(!new.is_lost() && after == before && handler.faults == 1);
}
