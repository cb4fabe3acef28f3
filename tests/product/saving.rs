//! No output takes the place of a file that holds more, and a job's outputs appear together.

use std::fs;
use std::ops::ControlFlow;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use forcemap::Error;
use forcemap::formats::Drawing;
use forcemap::map::{Draft, Event, Input, Map, Recipe, unwatched};

use crate::common::*;

/// The run is refused before its layout, and changes nothing.
#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, cause: &str) {
    let before = folder.contents();
    let error = folder.expect(2, arguments).1;
    assert_contains(&error, cause);
    assert!(!error.contains("iterations"), "{error}");
    assert!(folder.contents() == before);
}

#[test]
fn the_input_is_known_by_any_spelling() {
    let folder = Folder::with_dependencies();
    fs::hard_link(folder.path("d.csv"), folder.path("hard.csv")).unwrap();
    symlink("d.csv", folder.path("soft.png")).unwrap();
    for output in ["-o d.csv", "-o ./d.csv", "-o hard.csv", "-o soft.png", "--regions hard.csv"] {
        assert_refused(
            &folder,
            &format!("map d.csv {output}"),
            "is the input, whose edges would be lost",
        );
    }
    let edges = fs::File::open(folder.path("d.csv")).unwrap();
    let error = checked(2, folder.command("map - -o d.csv").stdin(edges).output().unwrap()).1;
    assert_contains(&error, "d.csv is the input");
    assert_refused(&folder, "map d.csv -o new.csv --regions ./new.csv", "two outputs");
}

#[test]
fn the_library_refuses_as_the_command_does() {
    let folder = Folder::with_dependencies();
    let (path, before) = (folder.path("d.csv"), folder.contents());
    let network = read_network(&path);
    let map = Map::make(network.clone(), &Recipe::map()).unwrap();
    let drawing = Drawing::new(&network, map.positions()).unwrap();
    let saves = [
        map.save(&path).err(),
        map.save_regions(&path).err(),
        drawing.save(&path).err(),
        network.save_edges(&path).err(),
    ];
    assert!(saves.iter().all(|error| matches!(error, Some(Error::WouldLose { .. }))), "{saves:?}");
    assert!(folder.contents() == before);
}

#[test]
fn a_graph_file_is_replaced_only_by_one_with_all_its_edges() {
    let folder = Folder::with_dependencies();
    let small: String = folder.read("d.csv").split_inclusive('\n').take(5).collect();
    folder.write("small.csv", small);
    for extension in ["gexf", "graphml", "json", "dot"] {
        let full = format!("full.{extension}");
        folder.run(&format!("map d.csv -o {full}"));
        assert_refused(
            &folder,
            &format!("map small.csv --nodes {full} -o {full}"),
            "984 of its 988 edges",
        );
        assert_refused(
            &folder,
            &format!("map small.csv --previous {full} -o {full}"),
            "would lose its node",
        );
        for job in [&full, &format!("d.csv --nodes {full}"), &format!("d.csv --previous {full}")] {
            folder.run(&format!("map {job} -o {full}"));
            folder.run(&format!("layout {job} -o {full} --iterations 5"));
        }
        assert_eq!(
            edges(&read_network(folder.path(&full))),
            edges(&read_network(folder.path("d.csv")))
        );
    }
}

#[test]
fn coordinates_that_no_layout_gave_are_not_written_over() {
    let folder = Folder::with(&[("a.txt", "a b\nb c\nc a\nc d\n")]);
    let places = [
        [-73.985664, 40.748441],
        [2.294481, 48.858372],
        [139.691706, 35.689487],
        [151.215297, -33.856784],
    ];
    for decimals in 0..=6 {
        let row = |(id, [x, y]): (char, [f64; 2])| format!("{id},{x:.decimals$},{y:.decimals$}\n");
        folder.write(
            "geo.csv",
            "id,x,y\n".to_owned() + &('a'..).zip(places).map(row).collect::<String>(),
        );
        for option in ["--nodes", "--previous"] {
            assert_refused(
                &folder,
                &format!("layout a.txt {option} geo.csv -o geo.csv"),
                "its x and y",
            );
        }
    }
    for table in [
        "id,x,y\na,40.75,12.5\nb,0.33333334,7\nc,31.5,2.25\n",
        "id,town,x,y\na,Rome,-16.19619,-0.39534113\nb,Oslo,-14.8650255,0.61493474\n",
    ] {
        folder.write("own.csv", table);
        assert_refused(&folder, "layout a.txt --nodes own.csv -o own.csv", "its x and y");
    }
    let folder = Folder::with_dependencies();
    for table in ["p.csv", "p.tsv.gz", "p.parquet"]
        .into_iter()
        .filter(|name| cfg!(feature = "parquet") || *name != "p.parquet")
    {
        folder.run(&format!("layout d.csv -o {table} --iterations 5"));
        folder.run(&format!("layout d.csv --nodes {table} -o {table} --iterations 5"));
    }
}

#[test]
fn a_node_table_takes_positions_unless_it_has_more_than_attributes() {
    let folder = Folder::with(&[("a.txt", "a b\nb c\n"), ("n.csv", "id,age\na,31\nb,40\n")]);
    folder.run("layout a.txt --nodes n.csv -o n.csv");
    assert_eq!(values(&read_nodes(folder.path("n.csv")), "age"), "31|40|");
    for (table, lost) in [
        ("Our staff\nid,age\na,31\n", "lines above the header"),
        ("id,age\na,31\n# b has left\n", "comments"),
        ("id,,age\na,ask Bo,31\n", "columns without names"),
        ("id,size\na,7\n", "attribute \"size\""),
    ] {
        folder.write("n.csv", table);
        assert_refused(&folder, "layout a.txt --nodes n.csv -o n.csv --sizes 1..2", lost);
    }
}

#[test]
fn a_graph_file_is_not_written_over_itself_if_anything_would_go() {
    let gexf = |more: &str| {
        format!(r#"<gexf><graph><nodes><node id="a"{more}</node></nodes></graph></gexf>"#)
    };
    let graphml = |more: &str| {
        format!(
            r#"<graphml><key id="g" yfiles.type="nodegraphics"/><graph><node id="a">{more}</node></graph></graphml>"#
        )
    };
    for (name, content, lost) in [
        ("a.gexf", gexf(r#" start="2001">"#), "changes over time"),
        ("a.gexf", gexf("><!-- ask Bo -->"), "comments"),
        (
            "a.gexf",
            gexf(">").replace("<graph>", "<meta><description>Ours</description></meta><graph>"),
            "description",
        ),
        ("a.graphml", graphml(r#"<data key="g"><ShapeNode/></data>"#), "shapes"),
        ("a.graphml", graphml("<desc>The boss</desc>"), "descriptions"),
        ("a.dot", "graph { subgraph cluster_0 { a -- b } }".into(), "subgraphs"),
        ("a.dot", "graph { graph [rankdir=LR]; a -- b }".into(), "attributes of the whole graph"),
        ("a.dot", "graph { a -- b // ask Bo\n}".into(), "comments"),
        ("a.dot", r#"graph { a [pos="1,2"]; a -- b }"#.into(), "its x and y"),
        (
            "a.json",
            r#"{"licence": "CC0", "nodes": [{"id": "a"}], "edges": []}"#.into(),
            "members beside",
        ),
    ] {
        assert_refused(
            &Folder::with(&[(name, &content)]),
            &format!("layout {name} -o {name}"),
            lost,
        );
    }
    let folder = Folder::with(&[
        ("a.dot", "graph { a [age=3]; a -- b [weight=-2]; b -- c }"),
        ("a.gexf", &gexf(">")),
    ]);
    assert_refused(&folder, "layout a.dot -o a.dot --negative-weights drop", "would lose");
    folder.run("layout a.dot -o a.dot --negative-weights absolute");
    folder.run("map a.gexf -o a.gexf");
}

#[test]
fn nothing_that_was_typed_into_a_table_of_regions_is_lost() {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o m.csv --regions r.csv");
    folder.add_column("r.csv", "owner", |row| if row == 3 { "Bo".into() } else { String::new() });
    folder.run("map d.csv -o m.csv --regions r.csv");
    folder.type_name("r.csv", "community,1,", "Ours");
    assert_refused(
        &folder,
        "map d.csv -o m.csv --regions r.csv",
        "such as \"Ours\", which would be lost; giving it to --names",
    );
    assert_refused(&folder, "map d.csv --names r.csv -o r.csv", "holds the names");
    for names in ["--names r.csv", "--previous m.csv"] {
        folder.run(&format!("map d.csv -o m.csv {names} --regions r.csv"));
        let table = folder.read("r.csv");
        let rows = Vec::from_iter(table.lines());
        assert!(
            rows[0].ends_with(",owner") && rows[2].contains(",Ours,") && rows[3].ends_with(",Bo"),
            "{table}"
        );
    }
    assert_refused(&folder, "map d.csv -o m.csv --regions r.csv", "\"Ours\"");
    folder.write("other.txt", "a b\nb c\n");
    assert_refused(&folder, "map other.txt --regions r.csv", "which this map lacks");
}

#[test]
fn a_successor_keeps_the_regions_and_the_columns_of_its_previous_map() {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o map.csv");
    folder.add_column("map.csv", "note", |row| format!("note {row}"));
    let before = read_nodes(folder.path("map.csv"));
    folder.run("layout d.csv --previous map.csv -o map.csv -o other.csv");
    let after = read_nodes(folder.path("map.csv"));
    assert_eq!(values(&after, "note"), values(&before, "note"));
    let names =
        [&before, &after].map(|own| Vec::from_iter(own.attribute("community_name").unwrap()));
    assert!(names[0].iter().zip(&names[1]).filter(|(a, b)| a == b).count() > 330);
    assert!(read_nodes(folder.path("other.csv")).attribute("note").is_none());
}

#[test]
fn an_interrupted_job_goes_beside_the_files_that_are_there() {
    let folder = Folder::with_dependencies();
    folder.write("old.csv.gz", "as it was");
    folder.write("old-interrupted-1.csv.gz", "so is this");
    let mut recipe = Recipe::map();
    recipe.outputs = Some(["old.csv.gz", "new.json"].map(|name| folder.path(name)).into());
    let draft = Draft::read(&Input::new(folder.path("d.csv")), &recipe, unwatched).unwrap();
    let stop = |event: Event<'_>| match event {
        Event::Stepped(_) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let map = draft.finish(stop).unwrap();
    let saved = map.stage_outputs().unwrap().commit().unwrap();
    let beside =
        ["old-interrupted-2.csv.gz", "new-interrupted-2.json"].map(|name| folder.path(name));
    assert_eq!(Vec::from_iter(saved.into_iter().map(|own| own.path)), beside);
    assert_eq!(read_nodes(&beside[0]).positions().unwrap(), *map.positions());
    assert_contains(
        &map.save(folder.path("old.csv.gz")).unwrap()[0].cause,
        "old-interrupted-3.csv.gz",
    );
    assert_eq!(folder.read("old.csv.gz"), "as it was");
}

/// Sends a signal to a run that waits to write its first output, `pipe.csv`, and then lets it go on.
fn signal_while_writing(folder: &Folder, signal: &str) -> std::process::Output {
    assert!(Command::new("mkfifo").arg(folder.path("pipe.csv")).status().unwrap().success());
    folder.run("generate social 20000 40000 -o big.txt");
    let mut run =
        folder.command("layout big.txt --iterations 1 --init random -o keep.csv -o pipe.csv");
    let mut child = run.stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = fs::File::open(folder.path("pipe.csv")).unwrap();
    assert!(
        Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap().success()
    );
    // The signal is handled on a thread of its own, while the full pipe holds the run up.
    let messages = std::io::BufReader::new(child.stderr.as_mut().unwrap());
    std::io::BufRead::lines(messages).find(|line| line.as_ref().unwrap().starts_with("Stopping"));
    std::io::copy(&mut pipe, &mut std::io::sink()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn a_signal_while_writing_replaces_nothing_and_leaves_no_scraps() {
    let folder = Folder::with(&[("keep.csv", "as it was")]);
    assert_eq!(signal_while_writing(&folder, "-TERM").status.code(), None);
    assert_eq!(Vec::from_iter(folder.contents().into_keys()), ["big.txt", "keep.csv"]);
    assert_eq!(folder.read("keep.csv"), "as it was");

    let folder = Folder::with(&[("keep.csv", "as it was")]);
    assert_contains(&checked(1, signal_while_writing(&folder, "-INT")).1, "keep-interrupted-1.csv");
    assert_eq!(folder.read("keep.csv"), "as it was");
    assert!(read_nodes(folder.path("keep-interrupted-1.csv")).node_count() > 10_000);
}

#[test]
fn a_full_disk_replaces_none_of_the_outputs() {
    let folder = Folder::with_dependencies();
    folder.write("a.csv", "as it was");
    symlink("/dev/full", folder.path("b.gexf")).unwrap();
    let before = folder.contents();
    let error = folder.expect(1, "map d.csv -o a.csv -o b.gexf -o c.json --regions r.csv").1;
    assert_contains(&error, "cannot write b.gexf");
    assert!(folder.contents() == before);
}

#[test]
fn a_replaced_file_keeps_its_mode_and_a_new_one_has_the_usual() {
    let folder = Folder::with(&[("a.txt", "a b\n"), ("shared.csv", "")]);
    let mode = |name: &str| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(folder.path("shared.csv"), fs::Permissions::from_mode(0o660)).unwrap();
    folder.run("layout a.txt -o shared.csv -o new.csv");
    assert_eq!([mode("shared.csv"), mode("new.csv")], [0o660, mode("a.txt")]);
}
