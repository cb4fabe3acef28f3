//! A page holds only what was asked for.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::common::*;

/// Every value of `project` begins with the first, and every id with the second.
const SECRET: &str = "zxqv";
const ID: &str = "qzid";

/// The page with all its sections unpacked, in lower case.
pub fn unpacked(folder: &Folder) -> String {
    let page = folder.read("page.html");
    let mut bytes = page.clone().into_bytes();
    for section in page.split(r#"<script type="application/octet-stream""#).skip(1) {
        let packed = BASE64_STANDARD.decode(section.split(['>', '<']).nth(1).unwrap()).unwrap();
        flate2::read::ZlibDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
    }
    String::from_utf8_lossy(&bytes).to_lowercase()
}

/// Four teams of twelve, each with a project of its own. One node has no label.
fn staff() -> Folder {
    let ring = |node: usize| [1, 2, 5].map(|step| (node, node / 12 * 12 + (node + step) % 12));
    let edges = (0..48).flat_map(ring).chain([(0, 12), (13, 24), (25, 36)]);
    let edges: String = edges.map(|(a, b)| format!("{ID}{a},{ID}{b}\n")).collect();
    let row = |node: usize| {
        let (trade, project) =
            [("baker", "apollo"), ("smith", "gemini"), ("tailor", "mercury"), ("miller", "saturn")]
                [node / 12];
        let label = if node == 0 { String::new() } else { format!("{trade} {node}") };
        format!("{ID}{node},{label},{SECRET}{project},{}\n", 771_000 + node)
    };
    let nodes = "id,label,project,salary\n".to_owned() + &(0..48).map(row).collect::<String>();
    let labels = nodes.lines().map(|line| Vec::from_iter(line.split(',').take(2)).join(",") + "\n");
    let edges = "source,target\n".to_owned() + &edges;
    Folder::with(&[
        ("edges.csv", &edges),
        ("labels.csv", &labels.collect::<String>()),
        ("staff.csv", &nodes),
    ])
}

#[test]
fn by_default_a_page_has_no_attribute_and_no_id_and_the_run_says_so() {
    let folder = staff();
    let page = |options: &str| {
        let said =
            folder.expect(0, &format!("map edges.csv --nodes staff.csv -o page.html {options}")).1;
        let page = unpacked(&folder);
        (said, [SECRET, "771013", ID].map(|text| page.contains(text)))
    };
    let (said, held) = page("");
    assert_eq!(held, [false; 3]);
    assert_contains(
        &said,
        "page.html: the page holds the edges, the labels and the regions, and leaves out the ids, \
         \"project\" and \"salary\"; --page-attributes all adds that\n",
    );
    assert_eq!(page("--page-attributes all").1, [true; 3]);
    assert_eq!(page("--page-attributes id").1, [false, false, true]);
    assert_eq!(page("--size-by salary").1, [false, true, false]);
    for option in ["--color-by", "--name-by", "--regions-by", "--label"] {
        assert_eq!(page(&format!("{option} project")).1, [true, false, false], "{option}");
    }
    assert_contains(&page("--label project").0, "holds the edges, \"project\" as labels and");
    assert_eq!(page("--name-by project --page-attributes none").1, [false; 3]);
    let (said, held) = page("--regions-by project --page-attributes id");
    assert_eq!(held, [false, false, true]);
    assert_contains(
        &said,
        "the page holds the edges, the labels, the ids and the groups of \"project\" as regions",
    );
}

#[test]
fn stored_groups_of_a_hidden_attribute_are_no_part_of_a_page() {
    let folder = staff();
    folder.run("map edges.csv --nodes staff.csv --regions-by project -o map.gexf");
    assert_contains(
        &folder.expect(0, "draw map.gexf -o page.html").1,
        "leaves out the ids, the regions",
    );
    assert_contains(&folder.read("page.html"), r#""colorBy":"none""#);
    folder.run("draw map.gexf -o page.html --page-attributes project");
    assert_contains(&folder.read("page.html"), r#""colorBy":"community""#);
}

#[test]
fn a_typed_name_is_shown_beside_hidden_ones_and_a_bare_table_hides_none_less() {
    let folder = staff();
    folder.run("map edges.csv --nodes staff.csv --name-by project -o map.csv --regions r.csv");
    folder.type_name("r.csv", "community,1,", "Typedhere");
    let three_columns = |line: &str| {
        let cells = Vec::from_iter(line.split(','));
        format!("{},{},{}\n", cells[0], cells[1], cells[3])
    };
    folder.write("bare.csv", folder.read("r.csv").lines().map(three_columns).collect::<String>());
    assert_contains(&folder.read("bare.csv").to_lowercase(), SECRET);
    for table in ["r.csv", "bare.csv"] {
        folder.run(&format!("map edges.csv --nodes staff.csv --names {table} -o page.html"));
        let page = unpacked(&folder);
        assert!(page.contains("typedhere") && !page.contains(SECRET), "{table}");
    }
}

/// `{}` stands for the last run's map, and `draw` takes no `--previous`.
const SOURCES: &[&str] = &[
    "map edges.csv --nodes staff.csv",
    "map edges.csv --nodes staff.csv --previous {}",
    "map edges.csv --nodes labels.csv --previous {}",
    "layout edges.csv --nodes labels.csv --previous {}",
    "map edges.csv --nodes {}",
    "draw edges.csv --nodes {}",
];
const OPTIONS: &[&str] = &[
    "",
    "",
    "--names r.csv",
    "--names r.csv --page-attributes none",
    "--page-attributes none",
    "--size-by degree --page-attributes id",
    "--color-by project",
    "--name-by project",
    "--regions-by project",
];
const FIRST: &[&str] = &[
    "--name-by project",
    "--regions-by project",
    "--color-by project",
    "--label project",
    "--label id",
];
const FORMATS: &[&str] = &["csv", "gexf", "graphml", "json", "dot"];

#[test]
fn a_secret_reaches_a_page_only_by_an_option_of_that_run() {
    let config =
        Config { cases: 60, failure_persistence: None, max_shrink_iters: 50, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let step = (select(SOURCES), select(OPTIONS), select(FORMATS));
    let pages = std::cell::Cell::new(0);
    let run = |(first, steps): (&str, Vec<(&str, &str, &str)>)| {
        let (folder, mut last) = (staff(), "0.csv".to_owned());
        folder.run(&format!("map edges.csv --nodes staff.csv {first} -o {last} --regions r.csv"));
        // A map that was given other labels has those for good, so it serves only to go on from.
        let mut is_relabelled = first.starts_with("--label");
        for (number, (source, options, format)) in (1..).zip(steps) {
            let next = format!("{number}.{format}");
            let job = format!(
                "{} {options} -o {next} -o page.html --regions r.csv",
                source.replace("{}", &last)
            );
            if is_relabelled && source.contains("--nodes {}")
                || !folder.command(&job).output()?.status.success()
            {
                continue;
            }
            let page = unpacked(&folder);
            prop_assert!(options.contains("project") || !page.contains(SECRET), "{job}");
            prop_assert!(options.contains(" id") || !page.contains(ID), "{job}");
            prop_assert!(!page.contains("771013"), "{job}");
            pages.set(pages.get() + 1);
            (last, is_relabelled) = (next, false);
        }
        Ok(())
    };
    runner.run(&(select(FIRST), prop::collection::vec(step, 4)), run).unwrap();
    assert!(pages.get() > 150, "{pages:?}");
}
