//! Feeds the reader that `FORMAT` names, or with `FORMAT=nodes` that of node tables, and checks
//! that what it accepts can be written and read back.
#![no_main]

use forcemap::formats::{Drawing, Format, Network, ReadOptions};
use forcemap::{Positions, Result};

/// A header may declare far more nodes than are worth writing out.
const MAX_NODES: usize = 1000;

fn read(bytes: &[u8]) -> Result<Network> {
    let (mut options, format) = (ReadOptions::default(), std::env::var("FORMAT").ok());
    if format.as_deref() == Some("nodes") {
        let (file, mut network) = (tempfile::NamedTempFile::new().unwrap(), Network::default());
        std::fs::write(&file, bytes).unwrap();
        return network.read_nodes(&file, &options).map(|()| network);
    }
    options.format = format.map(|name| name.parse().unwrap());
    Network::from_bytes("input", bytes.to_vec(), &options)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(network) = read(bytes).ok().filter(|network| network.node_count() <= MAX_NODES) else {
        return;
    };
    let Ok(graph) = network.to_graph() else { return };
    let positions = Positions::new(2, vec![1.5; 2 * network.node_count()]).unwrap();
    let format = [Format::Gexf, Format::GraphMl, Format::Json, Format::Dot][bytes.len() % 4];
    let mut written = Vec::new();
    let notes = Drawing::new(&network, &positions).unwrap().write(&mut written, format).unwrap();

    let copy = Network::from_bytes("copy", written, &ReadOptions::default()).unwrap();
    if notes.is_empty() {
        assert!(copy.ids().eq(network.ids()));
        assert!(copy.to_graph().unwrap().edges().eq(graph.edges()));
        assert_eq!(copy.positions().unwrap(), positions);
    }
});
