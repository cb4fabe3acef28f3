//! The window's surface, and the drawing of one frame on it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::Instant;

use wgpu::{CurrentSurfaceTexture as Acquired, Instance};
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::Window;

use super::app::App;
use super::fonts::set_fonts;
use super::layers::{begin_pass, texture};
use super::offscreen;
use super::rescue::Rescue;
use super::session::Start;
use crate::engine::adapters::{first_that_opens, instance_descriptor, no_adapter, ranked_adapters};
use crate::{Error, Gpu, Result};

type Surface = wgpu::Surface<'static>;
/// Asks the event loop for a frame at the given time.
type Proxy = EventLoopProxy<Instant>;

pub struct Screen {
    pub app: App,
    pub input: egui_winit::State,
    painter: egui_wgpu::Renderer,
    surface: Surface,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    instance: Instance,
    pub window: Arc<Window>,
    title: String,
}

impl Screen {
    pub fn open(events: &ActiveEventLoop, proxy: Proxy, start: Start) -> Result<Self> {
        let options = &start.setup.options;
        let size =
            winit::dpi::LogicalSize::new(options.recipe.style.width, options.recipe.style.height);
        let attributes = Window::default_attributes().with_title("forcemap").with_inner_size(size);
        let window = events.create_window(attributes).map_err(no_window)?;
        Self::on(Arc::new(window), proxy, start)
    }

    /// Goes on in the same window with a new device, after the last one was lost.
    pub fn reopen(self, proxy: Proxy) -> Result<Self> {
        let (rescue, window) = (Rescue::of(&self.app), self.window.clone());
        // A window can have only one surface at a time.
        drop(self);
        let mut screen =
            Self::on(window, proxy, rescue.start.clone()).map_err(|cause| rescue.save(&cause))?;
        rescue.restore(&mut screen.app);
        screen.window.request_redraw();
        Ok(screen)
    }

    fn on(window: Arc<Window>, proxy: Proxy, start: Start) -> Result<Self> {
        // It has no budget of memory: a window that pages is better than none.
        let instance = wgpu::Instance::new(instance_descriptor(wgpu::Backends::all()));
        let adapters = pollster::block_on(ranked_adapters(&instance));
        adapters.first().ok_or_else(no_adapter)?;
        let surface = surface_on(&window, &instance)?;
        let open = async |adapter| {
            let unfit = || Error::NoAdapter("no adapter can draw on this display".into());
            let config = surface.get_default_config(adapter, 1, 1).ok_or_else(unfit)?;
            Ok((adapter, config, Gpu::open(adapter).await?))
        };
        let (adapter, mut config, gpu) = pollster::block_on(first_that_opens(&adapters, open))?;
        // Colours are blended as they are stored, like those of the pictures.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let mut offered = surface.get_capabilities(adapter).formats.into_iter();
        config.format = offered.find(|format| plain.contains(format)).unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let format = config.format.remove_srgb_suffix();
        config.view_formats = vec![format];

        let context = egui::Context::default();
        set_fonts(&context);
        context.set_request_repaint_callback(move |request| {
            _ = Instant::now().checked_add(request.delay).map(|when| proxy.send_event(when))
        });
        let largest = gpu.device().limits().max_texture_dimension_2d as usize;
        let density = Some(window.scale_factor() as f32);
        let root = egui::ViewportId::ROOT;
        let input =
            egui_winit::State::new(context.clone(), root, &window, density, None, Some(largest));
        let (painter, app) = gpu.guard(|| {
            let painter = egui_wgpu::Renderer::new(gpu.device(), format, Default::default());
            Ok((painter, App::new(&gpu, format, context, start)))
        })?;
        Ok(Self {
            app,
            input,
            painter,
            surface,
            config,
            is_configured: false,
            instance,
            window,
            title: String::new(),
        })
    }

    /// The surface's next texture, or `None` while the window cannot be drawn.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let (device, size) = (self.app.gpu.device(), self.window.inner_size());
        let largest = device.limits().max_texture_dimension_2d;
        let (width, height) = (size.width.min(largest), size.height.min(largest));
        if width == 0 || height == 0 || self.window.is_minimized() == Some(true) {
            return Ok(None);
        }
        if !self.is_configured || (width, height) != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = (width, height);
            let configured = self.app.gpu.guard(|| {
                self.surface.configure(device, &self.config);
                Ok(())
            });
            // Configuring fails if another thread submits meanwhile, and is then tried again.
            self.is_configured = match configured {
                Err(Error::Device(_)) => false,
                result => result.map(|()| true)?,
            };
        }
        let acquired = self.is_configured.then(|| self.surface.get_current_texture());
        #[cfg(test)]
        let acquired = if self.app.gpu.injector.loses_surface() {
            drop(acquired);
            Some(Acquired::Lost)
        } else {
            acquired
        };
        match acquired {
            Some(Acquired::Success(frame) | Acquired::Suboptimal(frame)) => return Ok(Some(frame)),
            Some(Acquired::Occluded) => return Ok(None),
            Some(Acquired::Lost) => self.surface = surface_on(&self.window, &self.instance)?,
            Some(Acquired::Outdated | Acquired::Timeout | Acquired::Validation) | None => {}
        }
        self.is_configured = false;
        self.app.context.request_repaint_after(std::time::Duration::from_millis(20));
        Ok(None)
    }

    pub fn redraw(&mut self) -> Result<()> {
        let gpu = self.app.gpu.clone();
        if gpu.is_lost() {
            return Err(Error::DeviceLost);
        }
        // egui panics if the device is lost while it uploads.
        let drawn = catch_unwind(AssertUnwindSafe(|| gpu.guard(|| self.draw_frame())));
        drawn.unwrap_or_else(|panic| {
            if gpu.is_lost() { Err(Error::DeviceLost) } else { resume_unwind(panic) }
        })
    }

    fn draw_frame(&mut self) -> Result<()> {
        let Some(frame) = self.acquire()? else { return Ok(()) };
        let (gpu, context) = (self.app.gpu.clone(), self.app.context.clone());
        let mut output =
            context.run_ui(self.input.take_egui_input(&self.window), |ui| self.app.show(ui));
        self.input.handle_platform_output(&self.window, output.platform_output);
        for (id, deltas) in output.textures_delta.set.drain() {
            for delta in &deltas {
                self.painter.update_texture(gpu.device(), gpu.queue(), id, delta);
            }
        }
        let freed: Vec<_> = output.textures_delta.free.drain().collect();
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: [self.config.width, self.config.height],
            pixels_per_point: output.pixels_per_point,
        };

        let format = self.config.view_formats[0];
        if let Some(path) = self.app.take_screenshot_request()? {
            let target = texture(&gpu, screen.size_in_pixels, format);
            self.paint(&target, &shapes, &screen, true)?;
            self.app.note_screenshot(offscreen::save(&gpu, target.texture(), &path), &path)?;
        }
        let view = wgpu::TextureViewDescriptor { format: Some(format), ..Default::default() };
        self.paint(&frame.texture.create_view(&view), &shapes, &screen, false)?;
        self.window.pre_present_notify();
        gpu.queue().present(frame);
        freed.iter().for_each(|id| self.painter.free_texture(id));

        if self.title != self.app.title() {
            self.title = self.app.title();
            self.window.set_title(&self.title);
        }
        Ok(())
    }

    fn paint(
        &mut self,
        target: &wgpu::TextureView,
        shapes: &[egui::ClippedPrimitive],
        screen: &egui_wgpu::ScreenDescriptor,
        whole: bool,
    ) -> Result<()> {
        let gpu = self.app.gpu.clone();
        let mut encoder = gpu.encoder();
        let uploads =
            self.painter.update_buffers(gpu.device(), gpu.queue(), &mut encoder, shapes, screen);
        let load = match &self.app.view {
            Some(view) => {
                if whole {
                    self.app.session.layers.draw_whole(target, view)?;
                }
                self.app.session.layers.draw(&mut encoder, target, view);
                wgpu::LoadOp::Load
            }
            None => wgpu::LoadOp::Clear(wgpu::Color::BLACK),
        };
        let mut pass = begin_pass(&mut encoder, target, load).forget_lifetime();
        self.painter.render(&mut pass, shapes, screen);
        drop(pass);
        // The clock starts after the uploads, so that the solver's queued work is not on it.
        let commands = encoder.finish();
        let (uploaded, drawn) = (gpu.submit(uploads), gpu.submit([commands]));
        gpu.wait(uploaded)?;
        let start = Instant::now();
        gpu.wait(drawn)?;
        if !whole {
            self.app.note_frame(start.elapsed());
        }
        Ok(())
    }
}

fn surface_on(window: &Arc<Window>, instance: &Instance) -> Result<Surface> {
    instance.create_surface(window.clone()).map_err(no_window)
}

pub fn no_window(cause: impl std::fmt::Display) -> Error {
    // winit puts the place in its own source before the cause.
    let cause = cause.to_string();
    let after_place = cause.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    let cause = after_place.map_or(cause.as_str(), |(_, cause)| cause).trim_end_matches('.');
    Error::Unsupported(format!("cannot open a window: {cause}"))
}
