//! The standard benchmark, and what a job on a GPU counts.

use forcemap::{Gpu, wgpu};
use serde_json::{Value, json};

use crate::common::*;

#[expect(dead_code, reason = "the command opens its own device")]
#[path = "../adapters/mod.rs"]
mod adapters;

/// Long enough for no machine to leave anything out.
const AT_LEISURE: &str = "bench --time-limit 10000 --graph 1500,6000";

#[track_caller]
fn assert_positive(object: &Value, keys: &[&str]) {
    keys.iter().for_each(|key| assert!(object[key].as_f64() > Some(0.0), "{key} of {object}"));
}

#[test]
fn the_standard_benchmark_measures_all_that_it_promises() {
    let (result, progress) = Folder::with(&[]).expect(0, &format!("{AT_LEISURE} --json"));
    assert_contains(&progress, "1500 nodes, 6000 edges: the steps of forceatlas2");
    let (result, info): (Value, _) =
        (serde_json::from_str(&result).unwrap(), adapters::best().get_info());
    assert_eq!(result["device"], info.name);
    assert_eq!(result["is_hardware"], info.device_type != wgpu::DeviceType::Cpu);
    assert_positive(
        &result["start_up"],
        &["ms_listing", "ms_opening", "ms_compiling", "ms_self_test"],
    );
    assert_positive(
        &result["ceilings"],
        &["copy_bytes_per_second", "gathers_per_second", "ms_per_dispatch"],
    );

    let graph = &result["graphs"][0];
    assert_eq!(
        json!([graph["nodes"], graph["edges"], result["stopped"]]),
        json!([1500, 6000, null])
    );
    assert_positive(graph, &["ms_per_iteration", "force_error", "ms_per_frame"]);
    for model in ["forceatlas2", "neighbor-embedding"].map(|name| &graph["models"][name]) {
        assert_positive(
            model,
            &[
                "ms_per_kept_iteration",
                "cpu_ms_per_iteration",
                "gpu_job_seconds",
                "cpu_job_seconds",
            ],
        );
        assert!(
            model["force_error"].as_f64().unwrap() < 0.02 && model["repeats"] == true,
            "{model}"
        );
        assert!(model["rounds_per_iteration"].as_f64() >= Some(1.0));
        for pass in ["morton", "near_field", "kept_field", "forces"] {
            assert_positive(
                &model["passes"][pass],
                &["ms", "share_of_copy", "share_of_gather", "share_of_dispatch"],
            );
        }
        assert_eq!(model["passes"].as_object().unwrap().len(), 19);
    }
}

#[test]
fn without_time_it_gives_the_first_graph_and_without_an_adapter_the_cpu() {
    let mut command = Folder::with(&[]).command("bench --time-limit 0");
    let output = command.current_dir(".").env("WGPU_ADAPTER_NAME", "no such adapter").output();
    let (table, notes) = checked(0, output.unwrap());
    assert_contains(&notes, "only the CPU is timed");
    assert_contains(&table, "| 20,000 | 200,000 | forceatlas2 | ");
    assert!(
        table.ends_with("would not fit the time limit.\n") && !table.contains("GPU"),
        "{table}"
    );
}

#[test]
fn a_sweep_tries_each_value_between_two_usual_runs() {
    let folder = Folder::with(&[]);
    let table = folder.run(&format!("{AT_LEISURE} --tune stride=16 --tune traversals=1,3"));
    let rows = table.split_once("### Tunables").unwrap().1.lines().skip(4);
    let settings = rows.map(|row| row.split('|').nth(3).unwrap().trim());
    assert!(
        settings.eq(["usual", "stride=16", "traversals=1", "traversals=3", "usual again"]),
        "{table}"
    );
    for (arguments, cause) in [
        ("--tune stride=99", "stride is 99, but must be from 4 to 32"),
        ("--tune speed=1", "the tunable is speed"),
        ("--graph 5,11", "from 1 to 10 edges"),
        ("--pipeline", "<INPUT>"),
        ("--nodes a.csv", "<INPUT>"),
        ("a.txt --time-limit 1", "cannot be used with"),
    ] {
        assert_contains(&folder.expect(2, &format!("bench {arguments}")).1, cause);
    }
}

#[test]
fn a_job_on_islands_builds_and_tests_once() {
    let folder = Folder::with(&[]);
    folder.run("generate random 1500 1400 -o a.txt");
    for model in ["forceatlas2", "neighbor-embedding"] {
        for (backend, self_tests) in [("gpu", 1), ("cpu", 0)] {
            let counts = folder.json(&format!(
                "bench a.txt --pipeline --json --model {model} --backend {backend}"
            ));
            assert_eq!(
                json!([counts["solver_builds"], counts["self_tests"]]),
                json!([1, self_tests])
            );
            assert_eq!(counts["uploaded_bytes"].as_u64().unwrap() > 8 * 1400, backend == "gpu");
        }
    }
}
