//! The library gives hints as values, and the command words them as flags that work.

use forcemap::picture::Style;
use forcemap::{Error, Positions};

use crate::common::*;

const NEGATIVE: &[u8] = b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -2\n";

/// A file, an option that its hint names, and flags that settle it. The command's message names the first of them.
const DOUBTS: [(&[u8], &str, &str); 13] = [
    (b"Zo\xeb Bo\n", "encoding", "--encoding latin1"),
    (b"a\xff b\nZo\xc3\xab Ren\xc3\xa9\n", "encoding", "--encoding latin1"),
    (b"from to\nto be\n", "header", "--header"),
    (b"left right\n1 2\n", "header", "--header"),
    (b"left right\na b\nb c\nc d\n", "header", "--no-header"),
    (b"Ann,Bo\nsource,target\na,b\n", "header", "--no-header"),
    (b"a\tb\t1,234\n", "decimal", "--decimal comma"),
    (b"Target,Weight\nBo,1\nCy,2\nDi,3\nEd,4\n", "source", "--target 2"),
    (b"id,x,y\na,1,2\n", "nodes", "--source id --target x"),
    (b"a b 1\nb c x\n", "weight", "--weight none"),
    (b"0,1,1\n1,0,0\n1,0,0\n", "shape", "--shape matrix"),
    (b"1 2\n3\n", "shape", "--shape adjacency-list"),
    (NEGATIVE, "weight", "--weight none"),
];

#[test]
fn the_library_gives_a_hint_and_names_no_flag() {
    for (content, expected, _) in DOUBTS {
        let (hint, message) = match parse("a.txt", content) {
            Ok(network) => (network.warnings()[0].hint.clone(), network.warnings()[0].to_string()),
            Err(ref error @ Error::Parse { ref hint, .. }) => (hint.clone(), error.to_string()),
            Err(error) => panic!("{error}"),
        };
        assert!(message.starts_with("a.txt") && !message.contains("--"), "{message}");
        let hint = hint.unwrap();
        assert!(message.ends_with(&format!("; {hint}")), "{message}");
        assert_contains(&hint.worded("", |name, _| format!("<{name}>")), &format!("<{expected}>"));
    }
}

#[test]
fn the_command_names_a_flag_that_settles_the_doubt() {
    let folder = Folder::with(&[]);
    for (content, _, flags) in DOUBTS {
        folder.write("a.txt", content);
        let message = folder.command("info a.txt").output().unwrap().stderr;
        assert_contains(&String::from_utf8(message).unwrap(), flags.split(' ').next().unwrap());
        assert_eq!(folder.expect(0, &format!("info a.txt {flags}")).1, "", "{flags}");
    }
}

#[test]
fn the_command_names_the_flag_that_is_missing_or_out_of_place() {
    let folder = Folder::with(&[("a.dot", "graph { a -- b }"), ("nodes.csv", "id,x,y\na,1,2\n")]);
    for (arguments, words) in [
        ("info a.dot --source 1", "--source and --target"),
        ("info nodes.csv", "goes after --nodes"),
        ("layout a.dot -o a.svg --color-by team", "they have none, and --nodes adds some"),
        ("view a.dot --size-by age", "they have none, and --nodes adds some"),
        ("layout a.dot -o a.svg --color-by team --nodes nodes.csv", "they have \"x\", \"y\""),
    ] {
        assert_contains(&folder.expect(1, arguments).1, words);
    }
}

#[test]
fn a_picture_that_leaves_nodes_out_says_how_to_take_them_in() {
    let edges: String = (1..20).map(|node| format!("{} {node}\n", node - 1)).collect();
    let edges = edges + "20 20\n";
    let points = (0..21u16).map(|node| [if node < 20 { node } else { 60_000 }, node % 3]);
    let rows = points.clone().enumerate().map(|(node, [x, y])| format!("{node},{x},{y}\n"));
    let folder = Folder::with(&[
        ("a.txt", &edges),
        ("nodes.csv", &format!("id,x,y\n{}", rows.collect::<String>())),
    ]);

    let network = parse("a.txt", &edges).unwrap();
    let positions = Positions::new(2, points.flatten().map(f32::from).collect()).unwrap();
    let notes = map_at(&network, &positions, Style::default()).save(folder.path("a.svg")).unwrap();
    assert_contains(&notes[0].to_string(), "; `frame` = \"all\" takes them in");

    let layout = "layout a.txt --nodes nodes.csv --iterations 0 -o a.svg";
    assert_contains(&folder.expect(0, layout).1, "outside the picture; --frame all takes them in");
    assert!(!folder.expect(0, &format!("{layout} --frame all")).1.contains("outside"));
}
