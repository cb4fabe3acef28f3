//! A layout in a window of your own, drawn straight from the solver's position buffer.
//!
//! `cargo run --release --example frame_loop -- [FRAMES [EDGES]]` has a million edges unless you say
//! otherwise, and closes after so many frames. Any key adds a node, and Space wakes all of them.

use std::sync::Arc;
use std::time::Duration;

use forcemap::wgpu::util::{BufferInitDescriptor, DeviceExt};
use forcemap::{Backend, Edit, Gpu, Init, Layout, generate, wgpu};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SHADER: &str = "
    struct Vertex { @builtin(position) place: vec4f, @location(0) color: vec4f }
    // `view` has the scale of either axis, and how strong an edge is.
    @vertex fn vertex(@location(0) node: vec4f, @location(1) view: vec3f) -> Vertex {
        let color = 0.6 + 0.4 * cos(atan2(node.y, node.x) + vec3f(0.0, 2.1, 4.2));
        return Vertex(vec4f(node.xy * view.xy, 0.0, 1.0), vec4f(color, view.z));
    }
    @fragment fn fragment(in: Vertex) -> @location(0) vec4f { return in.color; }";

struct Scene {
    layout: Layout,
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    pipeline: wgpu::RenderPipeline,
    /// Two nodes for each edge.
    ends: wgpu::Buffer,
    reach: f32,
    window: Arc<Window>,
}

impl Scene {
    async fn open(window: Arc<Window>, edges: usize) -> Result<Self> {
        let instance = wgpu::Instance::default();
        let surface = instance.create_surface(window.clone())?;
        let wanted = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&wanted).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let config = surface.get_default_config(&adapter, 0, 0).ok_or("it cannot draw here")?;
        let gpu = Gpu::from_device(device, queue).shared_with_renderer();
        let builder = Layout::builder(generate::social(edges / 5, edges, 1)?).init(Init::Random);
        let layout = builder.backend(Backend::Gpu).gpu(gpu.clone()).build_async().await?;
        let (pipeline, ends) = (pipeline(gpu.device(), config.format), ends_of(&layout, &gpu));
        println!("running on {}", layout.device_name());
        Ok(Self {
            layout,
            gpu,
            surface,
            config,
            pipeline,
            ends,
            reach: (edges as f32).sqrt() * 5.0,
            window,
        })
    }

    fn add_node(&mut self) -> Result<()> {
        let new = self.layout.graph().node_count() as u32;
        self.layout.edit(Edit::new().add_nodes(1).add_edge(new, new / 2, 1.0))?;
        self.ends = ends_of(&self.layout, &self.gpu);
        Ok(())
    }

    fn frame(&mut self) -> Result<()> {
        // Neither call waits for the device. The positions only serve to keep the drawing in view.
        self.layout.advance(Duration::from_millis(8))?;
        if let Some(positions) = self.layout.poll_positions()? {
            self.reach = positions.as_slice().iter().fold(1.0, |most, x| x.abs().max(most));
        }

        let (device, size) = (self.gpu.device(), self.window.inner_size());
        let (width, height) = (size.width.max(1), size.height.max(1));
        if (self.config.width, self.config.height) != (width, height) {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(device, &self.config);
        }
        use wgpu::CurrentSurfaceTexture::{Suboptimal, Success};
        let (Success(frame) | Suboptimal(frame)) = self.surface.get_current_texture() else {
            self.config.width = 0;
            return Ok(());
        };
        let (scale, ends) =
            (0.95 * width.min(height) as f32 / self.reach, self.ends.size() as u32 / 4);
        let view =
            [scale / width as f32, scale / height as f32, (6.0 / (ends as f32).sqrt()).min(1.0)];
        let view = buffer(device, &view, wgpu::BufferUsages::VERTEX);
        let target = wgpu::RenderPassColorAttachment {
            view: &frame.texture.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations::default(),
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        let targets =
            wgpu::RenderPassDescriptor { color_attachments: &[Some(target)], ..Default::default() };
        let mut pass = encoder.begin_render_pass(&targets);
        pass.set_pipeline(&self.pipeline);
        // An edit may replace the buffer, so it is asked for in every frame.
        pass.set_vertex_buffer(0, self.layout.position_buffer().ok_or("no GPU")?.slice(..));
        pass.set_vertex_buffer(1, view.slice(..));
        pass.set_index_buffer(self.ends.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..ends, 0, 0..1);
        drop(pass);
        self.gpu.queue().submit([encoder.finish()]);
        self.gpu.queue().present(frame);
        Ok(())
    }
}

fn ends_of(layout: &Layout, gpu: &Gpu) -> wgpu::Buffer {
    let ends = layout.graph().edges().flat_map(|edge| [edge.source, edge.target]);
    buffer(gpu.device(), &Vec::from_iter(ends), wgpu::BufferUsages::INDEX)
}

fn buffer(
    device: &wgpu::Device,
    values: &[impl bytemuck::Pod],
    usage: wgpu::BufferUsages,
) -> wgpu::Buffer {
    let contents = bytemuck::cast_slice(values);
    device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
}

fn pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(SHADER.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let input = |array_stride, step_mode, attributes| {
        Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
    };
    let (node, view) =
        (wgpu::vertex_attr_array![0 => Float32x4], wgpu::vertex_attr_array![1 => Float32x3]);
    let buffers = &[
        input(16, wgpu::VertexStepMode::Vertex, &node),
        input(12, wgpu::VertexStepMode::Instance, &view),
    ];
    let targets = &[Some(wgpu::ColorTargetState {
        blend: Some(wgpu::BlendState::ALPHA_BLENDING),
        ..format.into()
    })];
    let options = wgpu::PipelineCompilationOptions::default;
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: options(),
            buffers,
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: options(),
            targets,
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::LineList,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

struct Program {
    scene: Option<Scene>,
    edges: usize,
    frames_left: usize,
}

impl ApplicationHandler for Program {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let window = events.create_window(Window::default_attributes()).expect("a window");
        self.scene =
            Some(pollster::block_on(Scene::open(window.into(), self.edges)).expect("a layout"));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(scene) = &mut self.scene else { return };
        match event {
            WindowEvent::CloseRequested => self.frames_left = 0,
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                match event.logical_key == NamedKey::Space {
                    true => scene.layout.reheat().expect("a device"),
                    false => scene.add_node().expect("room for a node"),
                }
                scene.window.request_redraw();
            }
            WindowEvent::RedrawRequested => {
                scene.frame().expect("a frame");
                self.frames_left = self.frames_left.saturating_sub(1);
                if !scene.layout.is_settled() {
                    scene.window.request_redraw();
                }
            }
            _ => {}
        }
        if self.frames_left == 0 {
            self.scene = None;
            events.exit();
        }
    }
}

fn main() -> Result<()> {
    let argument = |place, usual| std::env::args().nth(place).map_or(Ok(usual), |own| own.parse());
    let (frames_left, edges) = (argument(1, usize::MAX)?, argument(2, 1_000_000)?);
    Ok(EventLoop::new()?.run_app(&mut Program { scene: None, edges, frames_left })?)
}
