//! The three render pipelines, and the host's view of their uniforms.

use bytemuck::{Pod, Zeroable};
use wgpu::{
    BlendComponent, BlendFactor, BlendOperation, BlendState, PrimitiveTopology, RenderPipeline,
    TextureFormat,
};

const GRAPH: &str = include_str!("../../../shaders/draw_graph.wgsl");
const LAYERS: &str = include_str!("../../../shaders/draw_layers.wgsl");

pub const EDGE_FORMAT: TextureFormat = TextureFormat::Rgba16Float;
pub const DISC_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct View {
    pub right: [f32; 3],
    pub radius_scale: f32,
    pub up: [f32; 3],
    pub min_radius: f32,
    pub toward: [f32; 3],
    pub line_width: f32,
    pub centre: [f32; 3],
    pub fog: f32,
    pub background: [f32; 4],
    pub origin: [f32; 2],
    pub size: [f32; 2],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Blend {
    pub background: [f32; 4],
    pub edge_depth: f32,
    pub max_edge_opacity: f32,
    pub dimming: f32,
    pub padding: f32,
}

pub struct Pipelines {
    pub edges: RenderPipeline,
    pub discs: RenderPipeline,
    pub blend: RenderPipeline,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, format: TextureFormat) -> Self {
        let pipeline = |source: &str,
                        [vertex, fragment]: [&str; 2],
                        topology,
                        buffers: &[_],
                        format,
                        src_factor: Option<BlendFactor>| {
            let label = Some(vertex);
            let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label,
                source: wgpu::ShaderSource::Wgsl(source.into()),
            });
            let added = src_factor.map(|src_factor| BlendComponent {
                src_factor,
                dst_factor: BlendFactor::One,
                operation: BlendOperation::Add,
            });
            let target = wgpu::ColorTargetState {
                blend: added.map(|added| BlendState { color: added, alpha: added }),
                ..wgpu::ColorTargetState::from(format)
            };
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
        let (list, strip) = (PrimitiveTopology::TriangleList, PrimitiveTopology::TriangleStrip);
        Self {
            edges: pipeline(
                GRAPH,
                ["edge_corner", "edge_color"],
                list,
                &[],
                EDGE_FORMAT,
                Some(BlendFactor::One),
            ),
            // Each disc goes under those before it, so the largest can be drawn first.
            discs: pipeline(
                GRAPH,
                ["disc_corner", "disc_color"],
                strip,
                &[Some(nodes)],
                DISC_FORMAT,
                Some(BlendFactor::OneMinusDstAlpha),
            ),
            blend: pipeline(LAYERS, ["whole_screen", "blend_layers"], strip, &[], format, None),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::mem::offset_of;

    use super::*;
    use crate::solver::gpu::tests::{assert_portable, struct_layout};

    #[test]
    fn the_drawing_shaders_translate_to_metal_and_hlsl() {
        assert_portable("draw_graph", GRAPH);
        assert_portable("draw_layers", LAYERS);
    }

    #[test]
    fn uniforms_are_laid_out_alike_in_rust_and_wgsl() {
        macro_rules! layout {
            ($name:ident: $($field:ident)*) => {
                (size_of::<$name>(), vec![$((stringify!($field).to_owned(), offset_of!($name, $field))),*])
            };
        }
        assert_eq!(
            struct_layout(GRAPH, "View"),
            layout!(View: right radius_scale up min_radius toward line_width centre fog background origin size)
        );
        assert_eq!(
            struct_layout(LAYERS, "Blend"),
            layout!(Blend: background edge_depth max_edge_opacity dimming)
        );
    }
}
