//! The event loop, which draws frames only when something has changed.

use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

use super::app::Leaving;
use super::rescue::Rescue;
use super::screen::{Screen, no_window};
use super::session::Start;
use crate::{Error, Result};

/// After this many new devices, the window gives up and saves the layout.
const MOST_FAULTS: u32 = 3;

pub fn run(start: Start) -> Result<()> {
    let events = EventLoop::with_user_event().build().map_err(no_window)?;
    let mut handler = Handler::new(start, events.create_proxy());
    events.run_app(&mut handler).map_err(no_window)?;
    handler.result
}

struct Handler {
    start: Option<Start>,
    /// Takes the time at which a frame is wanted.
    proxy: EventLoopProxy<Instant>,
    screen: Option<Screen>,
    faults: u32,
    result: Result<()>,
}

impl Handler {
    fn new(start: Start, proxy: EventLoopProxy<Instant>) -> Self {
        Self { start: Some(start), proxy, screen: None, faults: 0, result: Ok(()) }
    }

    /// Goes on with a new device, if the last one failed. If they keep failing, saves the layout.
    fn recover(&mut self, cause: Error) -> Result<()> {
        let Some(screen) = self.screen.take_if(|_| cause.is_device_fault()) else {
            return Err(cause);
        };
        self.faults += 1;
        if self.faults > MOST_FAULTS {
            return Err(Rescue::of(&screen.app).save(&cause));
        }
        self.screen = Some(screen.reopen(self.proxy.clone())?);
        Ok(())
    }
}

impl ApplicationHandler<Instant> for Handler {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let Some(start) = self.start.take() else { return };
        match Screen::open(events, self.proxy.clone(), start) {
            Ok(screen) => self.screen = Some(screen),
            Err(error) => {
                self.result = Err(error);
                events.exit();
            }
        }
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(screen)) = (cause, &self.screen) {
            events.set_control_flow(ControlFlow::Wait);
            screen.window.request_redraw();
        }
    }

    fn user_event(&mut self, events: &ActiveEventLoop, when: Instant) {
        if !matches!(events.control_flow(), ControlFlow::WaitUntil(sooner) if sooner < when) {
            events.set_control_flow(ControlFlow::WaitUntil(when));
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(screen) = self.screen.as_mut().filter(|_| !events.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested => {
                screen.app.ask_to_leave(Leaving::Quit);
                if screen.app.is_closing {
                    events.exit();
                }
            }
            WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested => {
                let (drawn, is_closing) = (screen.redraw(), screen.app.is_closing);
                self.result = drawn.or_else(|cause| self.recover(cause));
                if self.result.is_err() || is_closing {
                    events.exit();
                }
            }
            _ if screen.input.on_window_event(&screen.window, &event).repaint => {
                screen.window.request_redraw()
            }
            _ => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface and the clipboard must go before the connection to the display does.
        self.screen = None;
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests;
