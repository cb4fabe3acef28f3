//! The three render pipelines, and the host's view of their uniforms.

use encase::ShaderType;
use glam::{Vec2, Vec3, Vec4};
use wgpu::PrimitiveTopology::{TriangleList, TriangleStrip};
use wgpu::{BlendComponent, BlendFactor, BlendState, RenderPipeline, TextureFormat};

const GRAPH: &str = include_str!("../../../shaders/draw/draw_graph.wgsl");
const LAYERS: &str = include_str!("../../../shaders/draw/draw_layers.wgsl");

pub const EDGE_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
pub const DISC_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

#[derive(Clone, Copy, Debug, Default, PartialEq, ShaderType)]
pub struct ViewUniform {
    pub right: Vec3,
    pub radius_scale: f32,
    pub up: Vec3,
    pub min_radius: f32,
    pub toward: Vec3,
    pub line_width: f32,
    pub centre: Vec3,
    pub fog: f32,
    pub background: Vec4,
    pub origin: Vec2,
    pub size: Vec2,
    pub fading: f32,
}

#[derive(Clone, Copy, ShaderType)]
pub struct Blend {
    pub background: Vec4,
    pub edge_depth: f32,
    pub max_edge_opacity: f32,
    pub dimming: f32,
    pub land_corner: Vec2,
    pub land_size: Vec2,
}

pub struct Pipelines {
    pub edges: RenderPipeline,
    pub discs: RenderPipeline,
    pub blend: RenderPipeline,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, format: TextureFormat) -> Self {
        let pipeline =
            |source: &str, [vertex, fragment]: [&str; 2], topology, buffers: &[_], target| {
                let label = Some(vertex);
                let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
                    label,
                    source: wgpu::ShaderSource::Wgsl(source.into()),
                });
                device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                    label,
                    layout: None,
                    vertex: wgpu::VertexState {
                        module,
                        entry_point: Some(vertex),
                        buffers,
                        compilation_options: Default::default(),
                    },
                    fragment: Some(wgpu::FragmentState {
                        module,
                        entry_point: Some(fragment),
                        targets: &[Some(target)],
                        compilation_options: Default::default(),
                    }),
                    primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                    depth_stencil: None,
                    multisample: Default::default(),
                    multiview_mask: None,
                    cache: None,
                })
            };
        let nodes = wgpu::VertexBufferLayout {
            array_stride: 4,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![0 => Uint32],
        };
        let edges = adding(EDGE_FORMAT, BlendFactor::One);
        // Each disc goes under those before it, so the largest can be drawn first.
        let discs = adding(DISC_FORMAT, BlendFactor::OneMinusDstAlpha);
        let nodes = [Some(nodes)];
        let frame = format.into();
        Self {
            edges: pipeline(GRAPH, ["edge_corner", "edge_color"], TriangleList, &[], edges),
            discs: pipeline(GRAPH, ["disc_corner", "disc_color"], TriangleStrip, &nodes, discs),
            blend: pipeline(LAYERS, ["whole_screen", "blend_layers"], TriangleStrip, &[], frame),
        }
    }
}

/// A target to which each colour is added, times a factor.
fn adding(format: TextureFormat, src_factor: BlendFactor) -> wgpu::ColorTargetState {
    let operation = wgpu::BlendOperation::Add;
    let sum = BlendComponent { src_factor, dst_factor: BlendFactor::One, operation };
    wgpu::ColorTargetState { blend: Some(BlendState { color: sum, alpha: sum }), ..format.into() }
}

#[cfg(test)]
mod tests {
    use encase::ShaderSize;

    use super::*;
    use crate::engine::gpu_tests::{assert_portable, struct_size};

    #[test]
    fn the_drawing_shaders_translate_to_metal_and_hlsl() {
        assert_portable("draw_graph", GRAPH);
        assert_portable("draw_layers", LAYERS);
    }

    #[test]
    fn uniforms_are_as_large_in_rust_and_wgsl() {
        assert_eq!(struct_size(GRAPH, "View"), ViewUniform::SHADER_SIZE.get());
        assert_eq!(struct_size(LAYERS, "Blend"), Blend::SHADER_SIZE.get());
    }
}
