//! The command's outputs, messages and exit statuses.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::common::*;

const GRAPH: (&str, &str) = ("a.txt", "a b\nb a\nb c 2\nc c\nd d\n007 7\n");

#[test]
fn layout_writes_positions_that_it_reads_back_bit_for_bit() {
    let folder = Folder::with(&[GRAPH]);
    for (options, header) in [
        ("--backend gpu", "id,x,y"),
        ("--dimensions 3", "id,x,y,z"),
        ("--dimensions 4 --backend reference", "id,x1,x2,x3,x4"),
    ] {
        let (first, messages) =
            folder.expect(0, &format!("layout a.txt --iterations 5 --init random {options}"));
        assert_eq!((first.lines().next(), first.lines().count()), (Some(header), 7));
        assert_eq!(messages.matches("2 self-loops").count(), 1);
        folder.write("first.csv", &first);
        assert_eq!(
            folder.expect(
                0,
                &format!("layout a.txt --nodes first.csv --iterations 0 --quiet {options}")
            ),
            (first, String::new())
        );
    }
}

#[test]
fn runs_repeat_unless_the_seed_or_a_setting_changes() {
    let folder = Folder::with(&[GRAPH]);
    let usual = folder.run("layout a.txt --threads 1");
    assert_eq!(usual, folder.run("layout a.txt --threads 3"));
    for options in
        ["--seed 2", "--lin-log", "--edge-weight-influence -1", "--model spring", "--init random"]
    {
        assert_ne!(usual, folder.run(&format!("layout a.txt {options}")), "{options}");
    }
    let spring = "layout a.txt --model spring";
    assert_ne!(folder.run(spring), folder.run(&format!("{spring} --edge-length 3")));
}

#[test]
fn layout_says_why_it_stopped() {
    let folder = Folder::with(&[GRAPH]);
    let endings = [
        ("--model yifan-hu", "Settled after"),
        ("--max-iterations 3", "cap of 3 iterations"),
        ("--iterations 999999999 --time-limit 0.1", "time limit"),
    ];
    endings.iter().for_each(|(options, ending)| {
        assert_contains(&folder.expect(0, &format!("layout a.txt {options}")).1, ending)
    });
}

#[test]
fn positions_in_the_input_are_the_start_unless_init_says_otherwise() {
    let folder = Folder::with(&[("a.dot", r#"graph { a [pos="1,2!"]; b [pos="3,4"]; a -- b }"#)]);
    assert_eq!(folder.run("layout a.dot --iterations 0"), "id,x,y,fixed\na,1,2,true\nb,3,4,\n");
    let scattered = folder.run("layout a.dot --iterations 0 --init random");
    assert!(scattered.contains("a,1,2,") && !scattered.contains("b,3,4"));
}

#[test]
fn the_flags_for_reading_override_what_is_detected() {
    let folder = Folder::with(&[("a.txt", "a;b,c\n"), ("b.txt", "*Vertices 2\n")]);
    let first_id = |arguments| {
        folder.run(&format!("layout {arguments} --iterations 0 -o out.json"));
        serde_json::from_str::<serde_json::Value>(&folder.read("out.json")).unwrap()["nodes"][0]["id"].take()
    };
    assert_eq!([first_id("a.txt"), first_id("a.txt --delimiter ,")], ["a", "a;b"]);
    assert_eq!(first_id("b.txt --format csv"), "*Vertices");
    assert_ne!(first_id("b.txt"), "*Vertices");
}

#[test]
fn sizes_reach_the_graph() {
    let folder = Folder::with(&[("a.txt", "a b\n"), ("at.csv", "id,x,y\na,0,0\nb,5,0\n")]);
    let overlaps = |flags| {
        folder.json(&format!("quality a.txt --nodes at.csv --json {flags}"))["overlaps"].take()
    };
    assert_eq!([overlaps(""), overlaps("--sizes 3")], [0, 1]);
}

#[test]
fn a_tsv_has_tabs() {
    let folder = Folder::with(&[("a.txt", "a b\n"), ("at.csv", "id,x,y\na,0,0\nb,5,0\n")]);
    folder.run("layout a.txt --nodes at.csv --sizes 3 --iterations 0 -o a.tsv");
    assert_eq!(folder.read("a.tsv"), "id\tx\ty\tsize\na\t0\t0\t3\nb\t5\t0\t3\n");
}

#[test]
fn the_legend_can_be_left_out() {
    let folder = Folder::with(&[GRAPH]);
    folder.run("layout a.txt -o with.svg");
    folder.run("layout a.txt -o without.svg --no-legend");
    assert!(
        folder.read("with.svg").contains(">community<")
            && !folder.read("without.svg").contains(">community<")
    );
}

#[test]
fn info_counts_from_standard_input() {
    let folder = Folder::with(&[]);
    let mut child = folder
        .command("info - --json")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(GRAPH.1.as_bytes()).unwrap();
    let info: serde_json::Value =
        serde_json::from_str(&checked(0, child.wait_with_output().unwrap()).0).unwrap();
    assert_eq!(
        json!(
            ["nodes", "edges", "pairs", "self_loops", "components", "total_weight"]
                .map(|name| &info[name])
        ),
        json!([6, 4, 3, 2, 3, 5.0])
    );
}

#[test]
fn generate_bench_and_quality_work_together() {
    let folder = Folder::with(&[]);
    for (kind, pairs) in [
        ("grid 3 4", 17),
        ("tree 10", 9),
        ("small-world 20 2 0", 40),
        ("random 10 30", 30),
        ("social 300 900", 900),
    ] {
        folder.run(&format!("generate {kind} -o a.csv.gz"));
        assert_eq!(folder.json("info a.csv.gz --json")["pairs"], pairs);
    }
    for (backend, passes) in [("cpu", 6), ("gpu", 9)] {
        let bench = folder.json(&format!(
            "bench a.csv.gz --json --warmup 20 --iterations 2 --draw --backend {backend}"
        ));
        assert_eq!(
            json!([bench["backend"], bench["nodes"], bench["edges"]]),
            json!([backend, 300, 900])
        );
        assert_eq!(bench["device"].as_str().unwrap().contains("software"), bench["software"]);
        assert!(
            bench["ms_per_iteration"].as_f64() > Some(0.0)
                && bench["ms_per_frame"].as_f64() > Some(0.0)
        );
        assert!(
            bench["force_error"].as_f64().unwrap() < 0.005
                && bench["passes"]["repulsion"].as_f64() > Some(0.0)
        );
        assert_eq!(bench["passes"].as_object().unwrap().len(), passes);
    }
    folder.run("layout a.csv.gz -o good.csv");
    folder.run("layout a.csv.gz -o bad.gexf --init random --iterations 0");
    let [good, bad] = ["good.csv", "bad.gexf"]
        .map(|nodes| folder.json(&format!("quality a.csv.gz --json --nodes {nodes}")));
    assert!(
        good["noack"].as_f64().unwrap() > 2.0 * bad["noack"].as_f64().unwrap()
            && good["crossings"].as_f64().unwrap() < bad["crossings"].as_f64().unwrap()
    );
}

#[test]
fn routed_edges_reach_every_output_that_can_show_them() {
    let folder = Folder::with(&[
        ("a.txt", "a c\n"),
        ("nodes.csv", "id,x,y,size\na,0,0,1\nb,20,0,4\nc,40,0,1\n"),
    ]);
    let (_, messages) = folder.expect(0, "layout a.txt --nodes nodes.csv --iterations 0 --route-edges -o a.json -o a.dot -o a.svg -o a.csv");
    assert_contains(&messages, "a.csv: csv output does not carry the bends");
    assert_eq!(folder.read("a.csv"), "id,x,y,size\na,0,0,1\nc,40,0,1\nb,20,0,4\n");
    assert_contains(&folder.read("a.json"), "\"bends\": [[");
    assert_contains(&folder.read("a.dot"), "\"a\" -> \"c\" [pos=\"0,0 0,0 ");
    assert_eq!(folder.read("a.svg").matches("<path").count(), 4);
}

#[test]
fn the_papers_benchmark_writes_a_table_and_a_plot() {
    let folder = Folder::with(&[
        ("notes.md", "not a graph"),
        ("scores.csv", "file,name\na.txt,A\nb.txt,B\n"),
        ("paper.csv", "a,b\nb,c\n"),
    ]);
    folder.run("generate grid 4 -o a.txt");
    assert_contains(
        &folder.run("paper . --steps 64 --starts 1 --fixed-speeds"),
        "forceatlas2 at speed 0.01",
    );
    let table = folder.read("paper.csv");
    let quality: f64 =
        table.lines().nth(1).unwrap().strip_prefix("\"./a.txt\",16,24,forceatlas2,").unwrap()[..5]
            .parse()
            .unwrap();
    assert!(table.lines().count() == 9 && (0.6..1.1).contains(&quality), "{table}");
    assert_eq!(folder.read("paper.svg").matches("<polyline").count(), 8);
}

#[test]
fn failures_have_their_status_and_cause_and_lose_nothing() {
    let folder = Folder::with(&[GRAPH, ("bad.txt", "a b\nc\n"), ("old.csv", "precious")]);
    let cases = [
        (1, "layout bad.txt -o old.csv", "bad.txt, line 2"),
        (1, "layout missing.txt", "missing.txt: No such file"),
        (
            1,
            "layout missing.txt -o nowhere/a.csv",
            "cannot write nowhere/a.csv: its folder does not exist",
        ),
        (1, "layout a.txt -o a.png --color-by team", "no attribute \"team\""),
        (1, "quality a.txt", "node \"a\" has no position"),
        (2, "layout a.txt -o a.txt", "is the input"),
        (2, "layout a.txt -o a.jpg", "png, svg or html"),
        (2, "layout a.txt --theta -1", "--theta"),
        (2, "layout a.txt --gravity nan", "--gravity"),
        (2, "layout a.txt --model spring --lin-log", "--lin-log is no setting of --model spring"),
        (2, "layout a.txt --backend gpu --dimensions 4", "2 or 3 dimensions"),
        (2, "generate random 3 9", "at most 3"),
    ];
    for (status, arguments, cause) in cases {
        assert_contains(&folder.expect(status, arguments).1, cause);
    }
    assert_eq!(
        (folder.read("old.csv").as_str(), folder.path("").read_dir().unwrap().count()),
        ("precious", 3)
    );
}

#[test]
fn without_an_adapter_only_the_gpu_backend_fails() {
    let folder = Folder::with(&[]);
    folder.run("generate grid 150 -o a.txt");
    let run = |status, arguments| {
        checked(
            status,
            folder.command(arguments).env("WGPU_ADAPTER_NAME", "no such adapter").output().unwrap(),
        )
    };
    assert_contains(&run(1, "layout a.txt --backend gpu").1, "no GPU is available");
    assert_contains(&run(0, "layout a.txt --iterations 1 --init random").1, "on CPU");
    assert_contains(&run(0, "devices").0, "none found");
    assert_contains(&run(1, "devices --check").1, "no GPU to check");
    assert_contains(&folder.run("devices"), &forcemap::Gpu::adapters()[0].get_info().name);
    assert_contains(&folder.run("devices"), "\n     auto ");
}

#[test]
fn the_check_of_devices_reports_on_every_model() {
    let report = Folder::with(&[]).run("devices --check --max-nodes 1000");
    for model in forcemap::Model::all() {
        assert_contains(&report, &format!("| {} | 3 | ", model.name()));
    }
    assert_contains(&report, "| 1,000 | ");
    assert!(report.ends_with("Every check passed.\n") && !report.contains("FAILED"), "{report}");
}

#[test]
fn a_quiet_run_lets_no_driver_speak() {
    let folder = Folder::with(&[("small.txt", "a b\n")]);
    folder.run("generate grid 500 -o large.txt");
    for choice in ["large.txt", "small.txt --backend gpu"] {
        let mut command =
            folder.command(&format!("layout {choice} -q --init random --iterations 1"));
        assert_eq!(checked(0, command.env_remove("XDG_RUNTIME_DIR").output().unwrap()).1, "");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with(&[]);
    folder.run("generate grid 200 -o a.txt");
    for arguments in ["layout a.txt --iterations 0 --init random -q", "generate grid 300"] {
        let mut child = folder
            .command(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        assert_eq!(checked(0, child.wait_with_output().unwrap()).1, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupted_run_writes_its_positions_and_can_go_on() {
    let folder = Folder::with(&[GRAPH]);
    let child = folder
        .command("layout a.txt --iterations 99999999999 -o so-far.csv")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually("the handler of Ctrl-C", || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
        let caught =
            u64::from_str_radix(status.split_once("SigCgt:")?.1.split_whitespace().next()?, 16)
                .ok()?;
        (caught & 2 != 0).then_some(())
    });
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_contains(&checked(1, child.wait_with_output().unwrap()).1, "--nodes goes on from them");
    assert_eq!(
        folder.run("layout a.txt --nodes so-far.csv --iterations 0"),
        folder.read("so-far.csv")
    );
}

#[test]
fn completions_know_the_settings() {
    assert_contains(&Folder::with(&[]).run("completions bash"), "--dissuade-hubs");
}
