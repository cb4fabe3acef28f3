//! The timings here are made up. None is a measurement of any GPU.

use std::cell::Cell;
use std::fs;
use std::path::Path;

use super::cache::Cache;
use super::judge::Judge;
use super::race::timings;
use super::timings::{Costs, Timings, Workload};
use super::verdict::{DAY, Finding, GpuVerdict};
use crate::engine::model::FarField;
use crate::engine::solver::gpu::Gpu;
use crate::{Error, Result};

const CPU: [Costs; 2] = [[0.004, 0.001, 0.0003], [0.016, 0.004, 0.0012]];
const DISCRETE: Timings =
    Timings { start: 0.5, gpu: [[0.005, 0.0005, 0.0001], [0.014, 0.0006, 0.0001]], cpu: CPU };
const SLOW: Timings =
    Timings { start: 0.1, gpu: [[0.005, 0.004, 0.001], [0.02, 0.016, 0.004]], cpu: CPU };
const SLOW_TO_OPEN: Timings = Timings { start: 6.0, ..DISCRETE };
const SLOW_TO_BUILD: Timings =
    Timings { gpu: [[0.03, 0.0005, 0.0001], [0.12, 0.0006, 0.0001]], ..DISCRETE };

fn usual(nodes: u32) -> Workload {
    Workload::of(nodes.into(), FarField::every(10), None)
}

fn timed(timings: Timings) -> Result<Finding> {
    Ok(Finding::Timed("card".into(), timings))
}

fn verdict(timings: Timings) -> GpuVerdict {
    GpuVerdict { taken: 0, finding: timed(timings).unwrap() }
}

fn within(folder: &Path) -> Cache {
    Cache::new(Some(folder.into()))
}

/// A machine with two cores, on which each job is a new process.
struct Machine {
    folder: tempfile::TempDir,
    races: Cell<u32>,
}

impl Machine {
    fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), races: Cell::new(0) }
    }

    fn judging<T>(&self, day: u64, work: impl FnOnce(&mut Judge<'_>) -> T) -> T {
        let cache = &mut within(&self.folder.path().join("new"));
        work(&mut Judge { cache, key: "machine".into(), threads: 2, now: (20_000 + day) * DAY })
    }

    /// Whether the job takes the GPU, if a race on that day would find this.
    fn takes_gpu(&self, day: u64, workload: Workload, finding: Result<Finding>) -> Result<bool> {
        let race = || {
            self.races.update(|count| count + 1);
            finding
        };
        Ok(self.judging(day, |judge| judge.win(workload, race))?.is_some())
    }
}

#[test]
fn a_device_is_taken_where_it_ends_the_job_sooner() {
    let wins =
        |timings| [200_000, 1_000_000, 16_000_000].map(|nodes| verdict(timings).wins(usual(nodes)));
    assert_eq!(wins(DISCRETE), [false, true, true]);
    assert_eq!(wins(SLOW_TO_OPEN), [false, false, true]);
    assert_eq!(wins(SLOW_TO_BUILD), [false; 3]);
    assert_eq!(wins(SLOW), [false; 3]);
}

#[test]
fn many_plain_steps_repay_a_device_on_a_smaller_graph() {
    let steps = |nodes, steps| Workload::of(nodes, FarField::every(10), Some(steps));
    assert!(verdict(DISCRETE).wins(steps(50_000.0, 1000)));
    assert!(!verdict(DISCRETE).wins(steps(1_000_000.0, 1)));
    assert!(!verdict(DISCRETE).wins(steps(1000.0, 1 << 40)));
}

#[test]
fn a_device_that_is_open_anyway_only_has_to_keep_up() {
    assert!(SLOW_TO_OPEN.keeps_up(30_000.0));
    assert!(!SLOW_TO_OPEN.keeps_up(1_000.0));
    assert!(!SLOW.keeps_up(1_000_000.0));
}

#[test]
fn a_verdict_gives_its_reasons() {
    let reasons = "it starts in 0.50 s, and a step on 80000 nodes takes 0.60 ms where the CPU's takes 4.00 ms";
    let choice = "auto takes it for a default layout from about 350000 nodes";
    assert_eq!(verdict(DISCRETE).to_string(), format!("{choice}: {reasons}"));
    assert!(verdict(SLOW).to_string().starts_with("auto prefers the CPU"));
}

#[test]
fn a_job_too_short_to_repay_a_race_runs_none_and_writes_nothing() {
    let machine = Machine::new();
    assert!(!machine.takes_gpu(0, usual(200_000), timed(DISCRETE)).unwrap());
    assert_eq!((machine.races.get(), machine.folder.path().read_dir().unwrap().count()), (0, 0));
}

/// A race and a win are the only ways to a driver.
#[test]
fn a_remembered_loss_loads_no_driver() {
    for finding in [timed(SLOW), Ok(Finding::NoHardware)] {
        let machine = Machine::new();
        assert!(!machine.takes_gpu(0, usual(2_000_000), finding).unwrap());
        assert!(!machine.takes_gpu(89, usual(16_000_000), timed(DISCRETE)).unwrap());
        assert_eq!(machine.races.get(), 1);
        // A new card is found in the end.
        assert!(machine.takes_gpu(90, usual(16_000_000), timed(DISCRETE)).unwrap());
    }
}

#[test]
fn a_remembered_win_serves_only_from_the_size_at_which_it_wins() {
    let machine = Machine::new();
    assert!(machine.takes_gpu(0, usual(4_000_000), timed(DISCRETE)).unwrap());
    let taken = [30_000, 300_000, 500_000]
        .map(|nodes| machine.takes_gpu(1, usual(nodes), timed(SLOW)).unwrap());
    assert_eq!((taken, machine.races.get()), ([false, false, true], 1));
}

#[test]
fn a_close_call_expires_after_a_week_and_a_clear_one_does_not() {
    let machine = Machine::new();
    assert!(machine.takes_gpu(0, usual(500_000), timed(DISCRETE)).unwrap());
    assert!(machine.takes_gpu(6, usual(500_000), timed(SLOW)).unwrap());
    assert!(machine.takes_gpu(7, usual(8_000_000), timed(SLOW)).unwrap());
    assert_eq!(machine.races.get(), 1);
    assert!(!machine.takes_gpu(7, usual(500_000), timed(SLOW)).unwrap());
}

#[test]
fn a_failure_is_reported_once_and_remembered_for_a_week() {
    let (machine, large) = (Machine::new(), usual(2_000_000));
    let broken = Err(Error::Device("in two\nlines".into()));
    assert!(matches!(machine.takes_gpu(0, large, broken), Err(Error::Device(_))));
    assert!(!machine.takes_gpu(6, large, timed(DISCRETE)).unwrap());
    assert!(machine.takes_gpu(7, large, timed(DISCRETE)).unwrap());

    machine.judging(8, |judge| judge.remember_failure(&Error::OutOfDeviceMemory));
    assert!(machine.takes_gpu(8, large, timed(DISCRETE)).unwrap());
    machine.judging(9, |judge| judge.remember_failure(&Error::DeviceLost));
    assert!(!machine.takes_gpu(9, large, timed(DISCRETE)).unwrap());
    assert_eq!(machine.races.get(), 2);
}

#[test]
fn a_damaged_cache_is_mended() {
    let folder = tempfile::tempdir().unwrap();
    let whole = format!("card\t{}\n", verdict(DISCRETE).to_text());
    let (cut, not_a_number) = (&whole[..whole.len() - 2], whole.replace("0.5", "NaN"));
    let damages =
        [b"", &b"\xff\x00\n"[..], b"card\t1 1 1 1 1\n", cut.as_bytes(), not_a_number.as_bytes()];
    for damage in damages {
        fs::write(folder.path().join("gpu-verdicts.tsv"), damage).unwrap();
        let mut cache = within(folder.path());
        assert_eq!(cache.get("card"), None);
        cache.set("card", Some(verdict(DISCRETE)));
        assert_eq!(within(folder.path()).get("card"), Some(verdict(DISCRETE)));
        cache.set("card", None);
        assert_eq!([cache.get("card"), within(folder.path()).get("card")], [None, None]);
    }
}

#[test]
fn a_cache_that_is_off_or_cannot_be_written_serves_one_process() {
    let not_a_folder = tempfile::NamedTempFile::new().unwrap();
    let off = || Cache::new(Some("off".into()));
    for process in [&off as &dyn Fn() -> Cache, &|| within(not_a_folder.path())] {
        let mut cache = process();
        cache.set("card", Some(verdict(DISCRETE)));
        assert_eq!([cache.get("card"), process().get("card")], [Some(verdict(DISCRETE)), None]);
    }
}

#[test]
fn a_race_on_a_real_device_gives_timings_that_can_be_kept() {
    let gpu = Gpu::new().unwrap();
    let found = timings(&gpu, 2).unwrap();
    let usage = gpu.usage();
    assert!(found.start > (usage.loading + usage.listing).as_secs_f64());
    assert!(found.gpu.iter().chain(&found.cpu).all(|&[_, plain, kept]| plain > 0.0 && kept > 0.0));
    assert_eq!(Timings::from_text(&found.to_text()), Some(found));
}
