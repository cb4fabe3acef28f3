//! Feeds the reader that `FORMAT` names, and checks that what it accepts can be written and read
//! back: `FORMAT=dot cargo fuzz run --sanitizer none readers`
#![no_main]

use forcemap::Positions;
use forcemap::formats::{Drawing, Format, Network, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.format = std::env::var("FORMAT").ok().map(|name| name.parse().unwrap());
    let Ok(network) = Network::from_bytes("input", bytes.to_vec(), &options) else { return };
    if network.node_count() > 1000 || network.to_graph().is_err() {
        return;
    }
    let positions = Positions::new(2, vec![0.0; 2 * network.node_count()]).unwrap();
    let format = [Format::Gexf, Format::GraphMl, Format::Json, Format::Dot][bytes.len() % 4];
    let mut written = Vec::new();
    Drawing::new(&network, &positions).unwrap().write(&mut written, format).unwrap();
    let copy = Network::from_bytes("copy", written, &ReadOptions::default()).unwrap();
    assert_eq!(copy.node_count(), network.node_count());
});
