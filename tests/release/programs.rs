//! Programs written for a release still compile. This target is type-checked and never run.
#![allow(dead_code, deprecated, reason = "nothing calls these, and they cannot be updated")]

// The engine tests look for their helpers at the root of the crate.
#[rustfmt::skip]
#[path = "engine/common.rs"]
mod common;
#[rustfmt::skip]
#[path = "engine/main.rs"]
mod engine;

#[rustfmt::skip]
mod examples {
    mod growing_graph;
    mod million_edges;
    mod own_device;
    mod simple;
}

mod second {
    mod api;
}

use std::time::Duration;

use forcemap::formats::{Drawing, Network, Output};
use forcemap::picture::Painter;
use forcemap::viewer::{ViewOptions, time_frame};
use forcemap::{Error, Layout, Result};

/// Signatures outside the engine, which the frozen programs do not use.
fn files_and_window(drawing: &Drawing<'_>, painter: &Painter, layout: &mut Layout) -> Result<()> {
    let network = Network::from_graph(layout.graph());
    let _: &[String] = network.warnings();
    let _: [Vec<String>; 2] = [drawing.save("a.csv")?, painter.save(drawing, "a.png")?];
    let _: (Duration, String) = time_frame(&network, layout)?;
    let _: Vec<String> = ViewOptions::default().input_arguments;
    Output::create("a.txt")?.write(|out| out.flush())
}

fn parts_of(error: Error) -> Option<(String, Option<usize>, String)> {
    match error {
        Error::Parse { file, line, cause, .. } => Some((file, line, cause)),
        Error::Unsupported(cause) => Some((String::new(), None, cause)),
        _ => None,
    }
}
