//! A layout inside a program that has its own wgpu device and frame loop.

use forcemap::{Backend, Gpu, Layout, generate, wgpu};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    pollster::block_on(run())
}

async fn run() -> Result<(), Box<dyn std::error::Error>> {
    let adapter = wgpu::Instance::default().request_adapter(&Default::default()).await?;
    let (device, queue) = adapter.request_device(&Default::default()).await?;
    let gpu = Gpu::from_device(device.clone(), queue.clone());
    let mut layout =
        Layout::builder(generate::grid(8, 8)?).backend(Backend::Gpu).gpu(gpu).build_async().await?;

    for frame in 0..10 {
        let mut encoder = device.create_command_encoder(&Default::default());
        layout.record(&mut encoder, 4)?;
        // A render pass in the same encoder would see the new positions in this buffer, as one
        // `vec4f` for each node.
        let positions = layout.position_buffer().ok_or("the layout is not on the GPU")?;
        println!("frame {frame} can draw from {} bytes", positions.size());
        queue.submit([encoder.finish()]);
    }

    println!("node 0 is at {:?}", &layout.positions_async().await?[0]);
    Ok(())
}
