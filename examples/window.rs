//! A live window, in which you can watch a layout and steer it. A number as the argument closes it
//! after so many frames.

use forcemap::formats::Network;
use forcemap::generate;
use forcemap::viewer::{self, ViewOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = generate::social(5_000, 20_000, 1)?;
    let mut options = ViewOptions::default();
    options.frames = std::env::args().nth(1).map(|frames| frames.parse()).transpose()?;
    options.on_device = |device| println!("running on {device}");
    Ok(viewer::show(Network::from_graph(&graph), graph, options)?)
}
