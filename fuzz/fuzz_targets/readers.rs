//! Feeds the reader that `FORMAT` names, or with `FORMAT=nodes` that of node tables, and checks
//! that what it accepts can be written and read back. With `MAKE=1`, the input's length chooses one of
//! the options that make a network of a table.
#![no_main]

use forcemap::formats::{Drawing, Format, Network, NodeFile, ReadOptions};
use forcemap::{Positions, Result};

/// A header may declare far more nodes than are worth writing out.
const MAX_NODES: usize = 1000;

fn read(bytes: &[u8]) -> Result<Network> {
    let (mut options, format) = (ReadOptions::default(), std::env::var("FORMAT").ok());
    if format.as_deref() == Some("nodes") {
        let mut network = Network::from_bytes("edges", b"0 1\na b\n".into(), &options)?;
        let file = NodeFile::from_bytes("input", bytes.to_vec(), &options)?;
        return network.add_nodes(file).map(|()| network);
    }
    options.format = format.map(|name| name.parse().unwrap());
    if std::env::var("MAKE").is_ok() {
        options.skip_incomplete = true;
        match bytes.len() % 5 {
            0 => options.two_mode = true,
            1 => options.split = Some(";".into()),
            2 => (options.split, options.two_mode) = (Some(",".into()), true),
            3 => options.co_occurrence = Some("1".into()),
            _ => options.co_occurrence = Some("2".into()),
        }
    }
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
