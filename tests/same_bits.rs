//! The CPU solver and the placement give the same bits on another processor.
//!
//! The other processor is qemu's. Its estimates of reciprocals and roots differ from those of
//! Intel and AMD alike. The system's mathematics library is made to take other code there too.
//! `scripts/check-platforms` compares what this prints on ARM.

#![cfg(target_os = "linux")]

use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;

use forcemap::{Backend, ForceAtlas2, Layout, Model, generate};

const IS_EMULATED: &str = "FORCEMAP_TEST_IS_EMULATED";

/// A hash of a placement and a few steps, for every model and each way of taking the far field.
fn digests() -> Vec<String> {
    let graph = generate::social(400, 1200, 1).unwrap();
    let weights = (0..1200).map(|edge| 1.0 + (edge % 7) as f32);
    let graph = graph.to_builder().weights(weights).build().unwrap();
    let mut unusual = ForceAtlas2::default();
    (unusual.lin_log, unusual.prevent_overlap, unusual.edge_weight_influence) = (true, true, 0.7);
    let cases = Model::all().into_iter().map(|model| (model, 2));
    let digest = |(model, dimensions): (Model, usize)| {
        let name = model.name();
        let builder = Layout::builder(graph.clone()).backend(Backend::Cpu).model(model);
        let mut layout = builder.dimensions(dimensions).build().unwrap();
        layout.step(10).unwrap();
        let mut hasher = DefaultHasher::new();
        layout.positions().unwrap().as_slice().iter().for_each(|x| x.to_bits().hash(&mut hasher));
        format!("{name} in {dimensions}D: {:016x}", hasher.finish())
    };
    cases.chain([(Model::default(), 3), (unusual.into(), 2)]).map(digest).collect()
}

#[test]
#[ignore = "slow, and only an x86-64 program runs under qemu-x86_64"]
fn slow_another_processor_gives_the_same_bits() {
    let own = digests();
    if std::env::var_os(IS_EMULATED).is_some() {
        return println!("{own:#?}");
    }
    let output = Command::new("qemu-x86_64")
        .args(["-cpu", "max,vendor=AuthenticAMD"])
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", "slow_another_processor_gives_the_same_bits", "--ignored", "--nocapture"])
        .env(IS_EMULATED, "1")
        .env("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX")
        .output()
        .expect("this test needs qemu-user");
    let emulated = String::from_utf8_lossy(&output.stdout);
    assert!(own.iter().all(|digest| emulated.contains(digest)), "{own:#?} against {output:?}");
}
