//! A large graph, with progress and a time limit. Run it with `--release`.

use std::ops::ControlFlow;
use std::time::Duration;

use forcemap::{Layout, Quality, Until, generate};

fn main() -> forcemap::Result<()> {
    // The default backend takes a hardware GPU if it beats the CPU.
    let mut layout = Layout::new(generate::social(200_000, 1_000_000, 1)?)?;
    println!("running on {}", layout.device_name());

    let outcome =
        layout.run_with(Until::settled().time_limit(Duration::from_secs(60)), |layout| {
            let progress = layout.progress();
            println!("iteration {}: nodes moved by {:.1}", progress.iteration, progress.movement);
            // Returning `Break` would cancel the run.
            ControlFlow::Continue(())
        })?;

    let positions = layout.positions()?;
    println!("{outcome:?}, with noack {:?}", Quality::new(layout.graph(), &positions)?.noack());
    Ok(())
}
