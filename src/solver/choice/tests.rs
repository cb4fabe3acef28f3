//! The timings here are made up. None is a measurement of any GPU.

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::time::Duration;

use super::cache::Cache;
use super::judge::{Candidate, first_winner, needs_race};
use super::race::race;
use super::verdict::GpuVerdict;
use crate::solver::gpu::Gpu;
use crate::{Error, Result};

const CPU: [f64; 2] = [0.0005, 0.004];
const DISCRETE: GpuVerdict = GpuVerdict { startup: 0.3, gpu: [0.0006, 0.0008], cpu: CPU };
const INTEGRATED: GpuVerdict = GpuVerdict { startup: 0.2, gpu: [0.001, 0.003], cpu: CPU };
const SLOW: GpuVerdict = GpuVerdict { startup: 0.1, gpu: [0.002, 0.009], cpu: CPU };
const SLOW_TO_OPEN: GpuVerdict = GpuVerdict { startup: 6.0, ..DISCRETE };

/// A device with injected timings, or a broken one.
struct Fake {
    name: &'static str,
    verdict: Option<GpuVerdict>,
    races: Cell<u32>,
    openings: Cell<u32>,
}

fn fake(name: &'static str, verdict: impl Into<Option<GpuVerdict>>) -> Fake {
    Fake { name, verdict: verdict.into(), races: Cell::new(0), openings: Cell::new(0) }
}

impl Candidate for Fake {
    type Opened = &'static str;

    fn key(&self) -> String {
        self.name.into()
    }

    fn open(&self) -> Result<&'static str> {
        self.openings.update(|count| count + 1);
        Ok(self.name)
    }

    fn measure(&self) -> Result<(&'static str, GpuVerdict)> {
        self.races.update(|count| count + 1);
        Ok((self.name, self.verdict.ok_or(Error::DeviceLost)?))
    }
}

fn off() -> Cache {
    Cache::new(Some("off".into()))
}

fn within(folder: &Path) -> Cache {
    Cache::new(Some(folder.into()))
}

#[test]
fn a_device_is_taken_where_it_ends_the_run_sooner() {
    let taken = |verdict| {
        let choose = |size| first_winner(&[fake("card", verdict)], size, &mut off()).unwrap();
        [10_000.0, 60_000.0, 200_000.0, 1_000_000.0].map(|size| choose(size).is_some())
    };
    assert_eq!(taken(DISCRETE), [false, true, true, true]);
    assert_eq!(taken(INTEGRATED), [false, false, true, true]);
    assert_eq!(taken(SLOW_TO_OPEN), [false, false, false, true]);
    assert_eq!(taken(SLOW), [false; 4]);
}

#[test]
fn a_device_that_is_open_anyway_only_has_to_keep_up() {
    assert!(SLOW_TO_OPEN.keeps_up(30_000.0));
    assert!(!SLOW_TO_OPEN.keeps_up(1_000.0));
    assert!(!SLOW.keeps_up(1_000_000.0));
}

#[test]
fn a_verdict_gives_its_reasons() {
    let reasons = "it starts in 0.30 s, and a step on 80000 nodes takes 0.80 ms where the CPU's takes 4.00 ms";
    assert_eq!(DISCRETE.to_string(), format!("auto takes it from about 50000 nodes: {reasons}"));
    assert!(SLOW.to_string().starts_with("auto prefers the CPU: "));
}

#[test]
fn a_losing_or_broken_device_gives_way_to_the_next() {
    let devices = [fake("broken", None), fake("slow", SLOW), fake("fast", INTEGRATED)];
    assert_eq!(first_winner(&devices, 1e6, &mut off()).unwrap(), Some("fast"));
    assert!(matches!(first_winner(&devices[..2], 1e6, &mut off()), Err(Error::DeviceLost)));
}

#[test]
fn a_later_process_makes_the_same_choice_without_a_race() {
    let folder = tempfile::tempdir().unwrap();
    let process = || within(&folder.path().join("new"));
    let devices = [fake("slow", SLOW), fake("fast", DISCRETE), fake("spare", DISCRETE)];
    assert!(needs_race(&devices, 1e6, &mut process()));
    assert_eq!(first_winner(&devices, 1e6, &mut process()).unwrap(), Some("fast"));
    assert!(!needs_race(&devices, 1e6, &mut process()));
    assert_eq!(first_winner(&devices, 1e6, &mut process()).unwrap(), Some("fast"));
    let counts = devices.each_ref().map(|device| (device.races.get(), device.openings.get()));
    assert_eq!(counts, [(1, 0), (1, 1), (0, 0)]);

    process().insert("fast", SLOW);
    assert_eq!([process().get("fast"), process().get("slow")], [Some(SLOW); 2]);
}

#[test]
fn with_no_candidate_nothing_is_written() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(first_winner::<Fake>(&[], 1e6, &mut within(folder.path())).unwrap(), None);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_damaged_cache_is_mended() {
    let folder = tempfile::tempdir().unwrap();
    let damages: [&[u8]; 5] =
        [b"", b"\xff\x00\n", b"card\t1 2\n", b"card\tNaN 1 1 1 1\n", b"card\t1 1 1 1 0.00"];
    for damage in damages {
        fs::write(folder.path().join("gpu-verdicts.tsv"), damage).unwrap();
        let mut cache = within(folder.path());
        assert_eq!(cache.get("card"), None);
        cache.insert("card", DISCRETE);
        assert_eq!(within(folder.path()).get("card"), Some(DISCRETE));
    }
}

#[test]
fn a_cache_that_is_off_or_cannot_be_written_serves_one_process() {
    let not_a_folder = tempfile::NamedTempFile::new().unwrap();
    for process in [&off as &dyn Fn() -> Cache, &|| within(not_a_folder.path())] {
        let mut cache = process();
        cache.insert("card", DISCRETE);
        assert_eq!([cache.get("card"), process().get("card")], [Some(DISCRETE), None]);
    }
}

#[test]
fn a_race_on_a_real_device_gives_a_verdict_that_can_be_kept() {
    let mut gpu = Gpu::new().unwrap();
    gpu.opening_time = Duration::from_secs(100);
    let verdict = race(&gpu, 2).unwrap();
    assert!(verdict.startup > 100.0 && verdict.gpu.iter().chain(&verdict.cpu).all(|&t| t > 0.0));
    assert_eq!(GpuVerdict::from_text(&verdict.to_text()), Some(verdict));
}
