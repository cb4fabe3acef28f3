//! Draws the graph: edges into one layer, discs into another, and both onto the frame.
//!
//! A frame adds only as much to the layers as the device can draw in time. While nothing moves,
//! later frames add the rest. So a huge graph pans smoothly on a slow device, with a fair sample
//! of its edges and its largest nodes.

mod pipelines;
mod view;

use std::time::Duration;

use encase::ShaderSize;
use glam::{Vec2, Vec3};
use wgpu::{BindingResource, Buffer, BufferUsages, CommandEncoder, LoadOp, TextureView};

use self::pipelines::{Blend, DISC_FORMAT, EDGE_FORMAT, Pipelines, ViewUniform};
pub use self::view::{View, is_within};
use crate::engine::{Channel, encode};
use crate::picture::Color;
use crate::picture::atlas::Backdrop;
use crate::picture::look::Appearance;
use crate::picture::output::raster::MAX_EDGE_OPACITY;
use crate::viewer::geography::Chart;
use crate::{Gpu, Result};

const FRAME_TIME: Duration = Duration::from_millis(30);
/// However slow the device, a frame draws this many edges and as many discs.
const MIN_BUDGET: f32 = 8000.0;
/// What any hardware draws long before the system's watchdog would reset it.
const SAFE_BUDGET: f32 = 1e6;

pub struct Layers {
    gpu: Gpu,
    pipelines: Pipelines,
    view: Buffer,
    blend: Buffer,
    /// For a layout on the CPU.
    own_positions: Buffer,
    positions: Buffer,
    looks: Buffer,
    order: Buffer,
    edges: Buffer,
    /// The layer of the edges, and that of the discs.
    textures: Option<[TextureView; 2]>,
    /// The tint of an atlas, and the layout's points at its top left and bottom right.
    land: TextureView,
    land_corners: Option<[Vec3; 2]>,
    sampler: wgpu::Sampler,
    /// How many edges and discs there are, and how many of them the layers hold so far.
    totals: [u32; 2],
    drawn: [u32; 2],
    /// The view that the layers show, or `None` if they must be drawn afresh.
    drawn_with: Option<ViewUniform>,
    /// How many edges, and as many discs, a frame may draw.
    budget: f32,
}

impl Layers {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, nodes: usize, pairs: &[[u32; 2]]) -> Self {
        let buffer = |label, bytes: usize, usage| {
            gpu.buffer(label, bytes.max(16) as u64, usage | BufferUsages::COPY_DST)
        };
        // What does not fit a binding is left out, which no one could tell among this many.
        let limits = gpu.device().limits();
        let most = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / 8;
        let pairs = &pairs[..pairs.len().min(most as usize)];
        let edges = buffer("edges", 8 * pairs.len(), BufferUsages::STORAGE);
        let positions = buffer("points", 16 * nodes, BufferUsages::STORAGE);
        // In pieces, since a card may have little room for staging. The first frame meets any fault again.
        _ = Channel::new(gpu).and_then(|channel| channel.write(&edges, 0, pairs));
        Self {
            gpu: gpu.clone(),
            pipelines: Pipelines::new(gpu.device(), format),
            view: buffer("view", ViewUniform::SHADER_SIZE.get() as usize, BufferUsages::UNIFORM),
            blend: buffer("blend", Blend::SHADER_SIZE.get() as usize, BufferUsages::UNIFORM),
            own_positions: positions.clone(),
            positions,
            looks: buffer("looks", 8 * nodes, BufferUsages::STORAGE),
            order: buffer("order", 4 * nodes, BufferUsages::VERTEX),
            edges,
            textures: None,
            land: texture(gpu, [1, 1], DISC_FORMAT),
            land_corners: None,
            sampler: gpu.device().create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            }),
            totals: [pairs.len() as u32, nodes as u32],
            drawn: [0; 2],
            drawn_with: None,
            budget: if gpu.is_software() { MIN_BUDGET } else { SAFE_BUDGET },
        }
    }

    /// Draws from the solver's buffer if there is one, and otherwise from these points.
    pub fn set_positions(&mut self, buffer: Option<&Buffer>, points: &[Vec3]) {
        if buffer.is_none() {
            let padded: Vec<[f32; 4]> =
                points.iter().map(|point| point.extend(0.0).into()).collect();
            self.gpu.queue().write_buffer(&self.own_positions, 0, bytemuck::cast_slice(&padded));
        }
        self.positions = buffer.unwrap_or(&self.own_positions).clone();
        self.drawn_with = None;
    }

    pub fn set_looks(&mut self, appearance: &Appearance, is_shown: impl Fn(usize) -> bool) {
        let look = |(node, (&Color([r, g, b]), &radius)): (usize, (&Color, &f32))| {
            let radius = if is_shown(node) { radius } else { -1.0 };
            [u32::from_le_bytes([r, g, b, 255]), radius.to_bits()]
        };
        let looks = appearance.colors.iter().zip(&appearance.radii).enumerate().map(look);
        self.gpu.queue().write_buffer(&self.looks, 0, bytemuck::cast_slice(&Vec::from_iter(looks)));
        self.gpu.queue().write_buffer(&self.order, 0, bytemuck::cast_slice(&appearance.by_size));
        self.drawn_with = None;
    }

    pub fn set_land(&mut self, land: Option<(&Chart, &Backdrop)>) {
        self.land_corners = land.map(|(chart, backdrop)| {
            let size = backdrop.size.map(|side| side as u32);
            if [self.land.texture().width(), self.land.texture().height()] != size {
                self.land = texture(&self.gpu, size, DISC_FORMAT);
            }
            let texels =
                Vec::from_iter(backdrop.colors.iter().flat_map(|&[r, g, b]| [r, g, b, 255]));
            let (land, bytes_per_row) = (self.land.texture(), Some(4 * size[0]));
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
            self.gpu.queue().write_texture(land.as_image_copy(), &texels, layout, land.size());
            let extent = Vec2::new(size[0] as f32, -(size[1] as f32)) * backdrop.cell / chart.scale;
            [chart.corner.extend(0.0), (chart.corner + extent).extend(0.0)]
        });
    }

    /// How many edges a frame can draw while the nodes move.
    pub fn budget(&self) -> f32 {
        self.budget
    }

    pub fn is_complete(&self) -> bool {
        self.drawn == self.totals
    }

    /// Fits the next frame's work to the time that the last one took.
    pub fn note_frame_time(&mut self, time: Duration) {
        let factor = FRAME_TIME.div_duration_f32(time).clamp(0.5, 1.5);
        let was_limited = self.textures.is_some() && !self.is_complete();
        if factor < 0.8 || (factor > 1.25 && was_limited) {
            self.budget = (self.budget * factor).max(MIN_BUDGET);
        }
    }

    /// Draws all of the graph, in as many submissions as that takes.
    pub fn draw_whole(&mut self, target: &TextureView, view: &View) -> Result<()> {
        loop {
            let mut encoder = self.gpu.encoder();
            self.draw_some(&mut encoder, target, view, SAFE_BUDGET);
            self.gpu.wait(self.gpu.submit([encoder.finish()]))?;
            if self.is_complete() {
                return Ok(());
            }
        }
    }

    /// Records a frame.
    pub fn draw(&mut self, encoder: &mut CommandEncoder, target: &TextureView, view: &View) {
        self.draw_some(encoder, target, view, self.budget);
    }

    fn draw_some(
        &mut self,
        encoder: &mut CommandEncoder,
        target: &TextureView,
        view: &View,
        budget: f32,
    ) {
        let size = target.texture().size();
        let uniform = view.uniform([size.width, size.height]);
        let kept = self.textures.take().filter(|[edges, _]| edges.texture().size() == size);
        let layer = |format| texture(&self.gpu, [size.width, size.height], format);
        let textures = kept.unwrap_or_else(|| [EDGE_FORMAT, DISC_FORMAT].map(layer));
        let is_fresh = self.drawn_with.replace(uniform) != Some(uniform);
        let from = if is_fresh { [0; 2] } else { self.drawn };
        // A still view can afford longer frames than one that follows the pointer.
        let budget = (budget * if is_fresh { 1.0 } else { 2.0 }) as u32;
        self.drawn = [0, 1].map(|layer| from[layer].saturating_add(budget).min(self.totals[layer]));

        let edge_depth = view.edge_depth() * self.totals[0] as f32 / self.drawn[0].max(1) as f32;
        // Without land, its place is off the screen.
        let [first, last] =
            self.land_corners.map_or([Vec2::NEG_ONE, -Vec2::splat(0.5)], |corners| {
                corners.map(|corner| view.on_screen(corner) * view.pixels_per_point)
            });
        let blend = Blend {
            background: uniform.background,
            edge_depth: edge_depth.min(View::DEEPEST_EDGE),
            max_edge_opacity: MAX_EDGE_OPACITY,
            dimming: view.dimming,
            land_corner: first,
            land_size: last - first,
        };
        self.gpu.queue().write_buffer(&self.view, 0, &encode(&uniform));
        self.gpu.queue().write_buffer(&self.blend, 0, &encode(&blend));

        let load = if is_fresh { LoadOp::Clear(wgpu::Color::TRANSPARENT) } else { LoadOp::Load };
        let graph =
            [&self.view, &self.positions, &self.looks, &self.edges].map(Buffer::as_entire_binding);
        self.begin(encoder, &textures[0], load, &self.pipelines.edges, &graph)
            .draw(6 * from[0]..6 * self.drawn[0], 0..1);
        let mut discs = self.begin(encoder, &textures[1], load, &self.pipelines.discs, &graph[..3]);
        discs.set_vertex_buffer(0, self.order.slice(..));
        discs.draw(0..4, from[1]..self.drawn[1]);
        drop(discs);
        let [edges, discs] = textures.each_ref().map(BindingResource::TextureView);
        let land = BindingResource::TextureView(&self.land);
        let sampler = BindingResource::Sampler(&self.sampler);
        let layers = [self.blend.as_entire_binding(), edges, discs, land, sampler];
        let clear = LoadOp::Clear(wgpu::Color::BLACK);
        self.begin(encoder, target, clear, &self.pipelines.blend, &layers).draw(0..4, 0..1);
        self.textures = Some(textures);
    }

    fn begin<'a>(
        &self,
        encoder: &'a mut CommandEncoder,
        target: &TextureView,
        load: LoadOp<wgpu::Color>,
        pipeline: &wgpu::RenderPipeline,
        resources: &[BindingResource<'_>],
    ) -> wgpu::RenderPass<'a> {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources.iter().cloned()).map(entry).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout, entries: &entries };
        let mut pass = begin_pass(encoder, target, load);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &self.gpu.device().create_bind_group(&descriptor), &[]);
        pass
    }
}

pub fn begin_pass<'a>(
    encoder: &'a mut CommandEncoder,
    view: &TextureView,
    load: LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    let attachment = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
    };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    })
}

/// A texture to draw into, and to read from or copy.
pub fn texture(gpu: &Gpu, [width, height]: [u32; 2], format: wgpu::TextureFormat) -> TextureView {
    use wgpu::TextureUsages as Usage;
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: Usage::RENDER_ATTACHMENT
            | Usage::TEXTURE_BINDING
            | Usage::COPY_SRC
            | Usage::COPY_DST,
        view_formats: &[],
    };
    gpu.device().create_texture(&descriptor).create_view(&Default::default())
}
