//! The library gives hints as values, and the command words them as flags that work.

use forcemap::formats::Drawing;
use forcemap::picture::{Painter, Style};
use forcemap::{Error, Hint, Positions};

use crate::common::*;

const NEGATIVE: &[u8] = b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -2\n";

/// A file, its hint, and flags that settle it. The command's message names the first of them.
const DOUBTS: [(&[u8], Hint, &str); 13] = [
    (b"Zo\xeb Bo\n", Hint::NameEncoding, "--encoding latin1"),
    (b"a\xff b\nZo\xc3\xab Ren\xc3\xa9\n", Hint::NameEncoding, "--encoding latin1"),
    (b"from to\nto be\n", Hint::SettleHeader, "--header"),
    (b"left right\n1 2\n", Hint::SettleHeader, "--header"),
    (b"left right\na b\nb c\nc d\n", Hint::SettleHeader, "--no-header"),
    (b"Ann,Bo\nsource,target\na,b\n", Hint::NoHeader, "--no-header"),
    (b"a\tb\t1,234\n", Hint::SettleDecimalMark, "--decimal comma"),
    (b"Target,Weight\nBo,1\nCy,2\nDi,3\nEd,4\n", Hint::NameEndColumns, "--target 2"),
    (b"id,x,y\na,1,2\n", Hint::ReadAsNodes, "--source id --target x"),
    (b"a b 1\nb c x\n", Hint::IgnoreWeights, "--weight none"),
    (b"0,1,1\n1,0,0\n1,0,0\n", Hint::SettleShape, "--shape matrix"),
    (b"1 2\n3\n", Hint::ReadAsAdjacencyList, "--shape adjacency-list"),
    (NEGATIVE, Hint::IgnoreWeights, "--weight none"),
];

#[test]
fn the_library_gives_a_hint_and_names_no_flag() {
    for (content, expected, _) in DOUBTS {
        let (hint, message) = match parse("a.txt", content) {
            Ok(network) => {
                (network.warnings_with_hints()[0].hint.clone(), network.warnings()[0].clone())
            }
            Err(ref error @ Error::Parse { ref hint, .. }) => (hint.clone(), error.to_string()),
            Err(error) => panic!("{error}"),
        };
        assert!(message.starts_with("a.txt") && !message.contains("--"), "{message}");
        assert!(message.ends_with(&format!("; {expected}")), "{message}");
        assert_eq!(hint, Some(expected));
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
    let painter = Painter::new(&network, &network.to_graph().unwrap(), &Style::default()).unwrap();
    let drawing = Drawing::new(&network, &positions).unwrap();
    let notes = painter.save_with_hints(&drawing, folder.path("a.svg")).unwrap();
    assert_eq!(notes[0].hint, Some(Hint::FrameAll));
    assert_eq!(painter.save(&drawing, folder.path("a.svg")).unwrap(), [notes[0].to_string()]);

    let layout = "layout a.txt --nodes nodes.csv --iterations 0 -o a.svg";
    assert_contains(&folder.expect(0, layout).1, "outside the picture; --frame all takes them in");
    assert!(!folder.expect(0, &format!("{layout} --frame all")).1.contains("outside"));
}
