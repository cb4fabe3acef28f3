//! Random jobs over one folder, which must never cost the user anything.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use forcemap::formats::{Network, NodeFile, ReadOptions};
use forcemap::map::{Draft, Event, Input, Map, Previous, Recipe, RegionNames, unwatched};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::common::*;

const GRAPHS: &[&str] = &["edges.csv", "part.csv", "map.gexf", "map.json", "clusters.dot"];
const NODES: &[&str] = &["staff.csv", "geo.csv", "map.csv", "map.gexf", "map.json"];
/// `full.csv` stands for a full disk.
const OUTPUTS: &[&str] = &[
    "edges.csv",
    "part.csv",
    "staff.csv",
    "geo.csv",
    "map.csv",
    "map.csv",
    "map.gexf",
    "map.json",
    "clusters.dot",
    "new.csv",
    "new.svg",
    "full.csv",
];
const TABLES: &[&str] = &["regions.csv", "regions.csv", "edges.csv", "staff.csv", "map.csv"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum FrontEnd {
    Command(&'static str),
    Library,
    InterruptedLibrary,
    /// It does not name its outputs before the work.
    Unplanned,
}

#[derive(Clone, Debug)]
struct Job {
    front_end: FrontEnd,
    graph: &'static str,
    nodes: Option<&'static str>,
    previous: Option<&'static str>,
    has_names: bool,
    outputs: BTreeSet<&'static str>,
    table: Option<&'static str>,
}

fn jobs() -> impl Strategy<Value = Job> {
    use FrontEnd::{Command, InterruptedLibrary, Library, Unplanned};
    let front_ends = vec![
        Command("map"),
        Command("layout"),
        Command("draw"),
        Library,
        InterruptedLibrary,
        Unplanned,
    ];
    let sometimes = |names: &'static [&'static str]| prop::option::weighted(0.4, select(names));
    let outputs = prop::collection::btree_set(select(OUTPUTS), 0..3);
    // Most outputs should be among the inputs, or little would be tried.
    let inputs = (select(GRAPHS), sometimes(NODES), sometimes(NODES), 0..4usize);
    (select(front_ends), inputs, any::<bool>(), outputs, sometimes(TABLES)).prop_map(
        |(front_end, (graph, nodes, previous, again), has_names, mut outputs, table)| {
            let previous = previous.filter(|_| front_end != Command("draw"));
            outputs.extend([Some(graph), nodes, previous, None][again]);
            let table = table.filter(|_| front_end != Unplanned || outputs.is_empty());
            Job { front_end, graph, nodes, previous, has_names, outputs, table }
        },
    )
}

impl Job {
    fn succeeds(&self, folder: &Folder) -> bool {
        let FrontEnd::Command(command) = self.front_end else { return self.call(folder).is_ok() };
        let names = self.has_names.then_some("regions.csv");
        let options = [
            ("--nodes", self.nodes),
            ("--previous", self.previous),
            ("--names", names),
            ("--regions", self.table),
        ];
        let options =
            options.into_iter().chain(self.outputs.iter().map(|&name| ("-o", Some(name))));
        let options: String =
            options.filter_map(|(flag, file)| Some(format!(" {flag} {}", file?))).collect();
        let output =
            folder.command(&format!("{command} {}{options}", self.graph)).output().unwrap();
        assert!(matches!(output.status.code(), Some(0..=2)), "{output:?}");
        output.status.success()
    }

    fn call(&self, folder: &Folder) -> forcemap::Result<()> {
        let (mut input, mut recipe) = (Input::new(folder.path(self.graph)), Recipe::map());
        input.nodes = self.nodes.map(|name| folder.path(name));
        recipe.previous =
            self.previous.map(|name| Previous::read(folder.path(name))).transpose()?;
        recipe.names =
            self.has_names.then(|| RegionNames::read(folder.path("regions.csv"))).transpose()?;
        let outputs = Vec::from_iter(self.outputs.iter().map(|name| folder.path(name)));
        let table = self.table.map(|name| folder.path(name));
        if self.front_end == FrontEnd::Unplanned {
            let map: Map = Draft::read(&input, &recipe, unwatched)?.finish(unwatched)?;
            table.iter().try_for_each(|path| map.save_regions(path).map(drop))?;
            return outputs.first().map_or(Ok(()), |path| map.save(path).map(drop));
        }
        (recipe.outputs, recipe.region_table) = (Some(outputs), table);
        let watch = |event: Event<'_>| match event {
            Event::Stepped(_) if self.front_end == FrontEnd::InterruptedLibrary => {
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        };
        Draft::read(&input, &recipe, unwatched)?.finish(watch)?.stage_outputs()?.commit().map(drop)
    }
}

/// The texts that the user typed, which all begin with `typed`, and any longitudes and clusters.
fn typed(content: &[u8]) -> BTreeSet<String> {
    let text = String::from_utf8_lossy(content);
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '.');
    let is_typed =
        |word: &&str| word.starts_with("typed") || word.starts_with("179.5") || *word == "subgraph";
    words.filter(is_typed).map(str::to_owned).collect()
}

fn links(name: &str, content: &[u8]) -> BTreeSet<String> {
    let network = parse(name, content).ok();
    network
        .iter()
        .flat_map(|own| Vec::from_iter(edges(own).split(' ').map(str::to_owned)))
        .collect()
}

/// Three groups of twelve, of which `part.csv` has two, with something typed in every file.
fn fill(folder: &Folder) {
    let ring = |node: usize| [1, 2, 5].map(|step| (node, node / 12 * 12 + (node + step) % 12));
    let all = Vec::from_iter((0..36).flat_map(ring).chain([(0, 12), (13, 24)]));
    let table = |nodes: usize| {
        let within = all.iter().filter(|(a, b)| *a.max(b) < nodes);
        "source,target\n".to_owned()
            + &within.map(|(a, b)| format!("n{a},n{b}\n")).collect::<String>()
    };
    folder.write("edges.csv", table(36));
    folder.write("part.csv", table(24));
    folder.write("clusters.dot", "digraph { subgraph cluster_0 { n0 -> n1 } n1 -> n2 }");
    let rows = |row: fn(usize) -> String| {
        (0..36).map(|node| format!("n{node},{}\n", row(node))).collect::<String>()
    };
    folder.write(
        "staff.csv",
        "id,role\n".to_owned() + &rows(|node| format!("typedRole{}", node % 2)),
    );
    folder.write(
        "geo.csv",
        "id,x,y\n".to_owned() + &rows(|node| format!("179.5{node:02}1,{node}.25")),
    );
    folder.run(
        "map edges.csv --nodes staff.csv -o map.csv -o map.gexf -o map.json --regions regions.csv",
    );
    folder.add_column("map.csv", "note", |row| format!("typedNote{}", row % 2));
    folder.type_name("regions.csv", "community,0,", "typedName");
    folder.add_column("regions.csv", "owner", |row| {
        if row == 2 { "typedOwner".into() } else { String::new() }
    });
}

#[test]
fn every_file_is_as_it_was_or_a_whole_output_that_lost_nothing() {
    let first = Folder::with(&[]);
    fill(&first);
    let (replaced, refused) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    let config =
        Config { cases: 60, failure_persistence: None, max_shrink_iters: 50, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let run = |jobs: Vec<Job>| {
        let folder = Folder::with(&[]);
        first.contents().iter().for_each(|(name, content)| folder.write(name, content));
        std::os::unix::fs::symlink("/dev/full", folder.path("full.csv")).unwrap();
        for job in jobs {
            let before = folder.contents();
            let has_succeeded = job.succeeds(&folder);
            let after = folder.contents();
            let changed = BTreeMap::from_iter(
                after.iter().filter(|(name, now)| before.get(*name) != Some(now)),
            );
            prop_assert!(before.keys().all(|name| after.contains_key(name)));
            prop_assert!(has_succeeded || changed.is_empty(), "{:?}", changed.keys());
            refused.set(refused.get() + usize::from(!has_succeeded));
            for (name, now) in changed {
                let plain =
                    name.split_once("-interrupted-").map_or(name.clone(), |(stem, rest)| {
                        format!("{stem}.{}", rest.split_once('.').unwrap().1)
                    });
                let is_table = job.table == Some(&plain);
                prop_assert!(is_table || job.outputs.contains(plain.as_str()), "{name}");
                if !is_table && !name.ends_with(".svg") {
                    let mut whole = Network::default();
                    whole.add_nodes(NodeFile::from_bytes(
                        name,
                        now.clone(),
                        &ReadOptions::default(),
                    )?)?;
                    whole.positions()?;
                }
                let Some(old) = before.get(name) else { continue };
                prop_assert!(job.front_end != FrontEnd::InterruptedLibrary, "{name}");
                let is_data = job.graph == name || job.nodes == Some(name);
                if is_data || job.previous == Some(name) || name == "regions.csv" {
                    replaced.set(replaced.get() + 1);
                    prop_assert!(typed(old).is_subset(&typed(now)), "{name}: {:?}", typed(old));
                }
                if job.graph == name || is_data && !name.ends_with(".csv") {
                    prop_assert!(links(name, old).is_subset(&links(name, now)), "{name}");
                }
            }
        }
        Ok(())
    };
    runner.run(&prop::collection::vec(jobs(), 5), run).unwrap();
    assert!(replaced.get() > 20 && refused.get() > 20, "{replaced:?} {refused:?}");
}
