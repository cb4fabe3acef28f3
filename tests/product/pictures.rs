//! PNG, SVG and GIF.

use forcemap::Positions;
use forcemap::formats::Network;
use forcemap::picture::Style;

use crate::common::*;

pub fn paint(
    network: &Network,
    positions: &Positions,
    change: impl FnOnce(&mut Style),
) -> (Image, String) {
    let mut style = Style::default();
    (style.width, style.height) = (600, 400);
    change(&mut style);
    let map = map_at(network, positions, style);
    let [png, svg] = ["png", "svg"].map(|extension| {
        let mut bytes = Vec::new();
        map.write(&mut bytes, extension).map(|_| bytes).unwrap()
    });
    (Image::decode(&png), String::from_utf8(svg).unwrap())
}

#[test]
fn nodes_appear_where_and_how_the_style_says() {
    let network = parse(
        "a.dot",
        r##"graph { a [color="#ff0000", bulk=40]; b [color="#00ff00", bulk=1]; a -- b }"##,
    )
    .unwrap();
    let positions = Positions::new(2, vec![-1.0, 1.0, 1.0, -1.0]).unwrap();
    let (image, _) = paint(&network, &positions, |style| {
        (style.color_by, style.size_by, style.background, style.labels) =
            ("color".into(), "bulk".into(), "#000080".parse().unwrap(), Some(0));
    });
    let (red, green) = (image.find([255, 0, 0]), image.find([0, 255, 0]));
    assert_eq!((image.size, image.pixels[0]), ([600, 400], [0, 0, 128]));
    assert!(red.len() > 4 * green.len() && !green.is_empty());
    assert!(
        red.iter().all(|&[x, y]| x < 150 && y < 50)
            && green.iter().all(|&[x, y]| x > 450 && y > 350)
    );
    assert_ne!(image.pixels[200 * 600 + 300], [0, 0, 128], "the edge passes the middle");
}

#[test]
fn a_stray_island_does_not_shrink_the_main_body() {
    let mesh = Network::from_graph(&forcemap::generate::grid(10, 10).unwrap());
    let mut edges = Vec::new();
    mesh.write_edges(&mut edges).unwrap();
    edges.extend((101..120).flat_map(|leaf| format!("100 {leaf}\n").into_bytes()));
    let network = parse("a.txt", edges).unwrap();
    let points = network
        .ids()
        .map(|id| id.parse::<u16>().unwrap())
        .flat_map(|node| [node % 10, if node < 100 { node / 10 } else { 60_000 }]);
    let positions = Positions::new(2, points.map(f32::from).collect()).unwrap();
    let blank = |frame_all| {
        paint(&network, &positions, |style| {
            (style.frame_all, style.legend, style.labels) = (frame_all, false, Some(0))
        })
        .0
        .find([255; 3])
        .len()
    };
    assert!(600 * 400 - blank(false) > 10 * (600 * 400 - blank(true)));
}

#[test]
fn labels_stay_text_and_do_not_collide() {
    let network = parse("a.txt", "<script>&a b\nb c\nc d\nd e\n").unwrap();
    let piled = Positions::new(2, vec![5.0, 9.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]).unwrap();
    let (_, svg) = paint(&network, &piled, |style| style.legend = false);
    assert_contains(&svg, ">&lt;script&gt;&amp;a</text>");
    assert_eq!(
        svg.matches("<text").count(),
        3,
        "a pile has room for one label above and one below"
    );
}

#[test]
fn labels_come_from_an_attribute_that_names_the_nodes() {
    for (nodes, label) in [
        ("a [screen_name=Ann]; b [screen_name=Bo]", "Ann"),
        ("a [BookTitle=Emma]; b [BookTitle=Kim]", "Emma"),
        ("a [screen_name=Ann, title=Emma]; b [screen_name=Bo, title=Kim]", "Emma"),
        ("a [fontname=Times]; b [fontname=Times]", "a"),
        ("a [class_label=1]; b [class_label=2]", "a"),
    ] {
        let network = parse("a.dot", format!("graph {{ {nodes}; a -- b }}")).unwrap();
        let (_, svg) = paint(&network, &spread(&network, 2), |style| style.legend = false);
        assert_contains(&svg, &format!(">{label}</text>"));
    }
}

#[test]
fn communities_get_a_colour_and_a_line_in_the_legend() {
    let network = parse("a.txt", "a b\nb c\nc a\nd e\ne f\nf d\nc d\n").unwrap();
    let (_, svg) = paint(&network, &spread(&network, 3), |_| ());
    assert!(
        svg.contains(">c, ") && svg.contains(">d, ") && svg.matches(" (3)<").count() == 2,
        "{svg}"
    );
}

#[test]
fn drawings_with_next_to_nothing_still_paint() {
    for (text, discs) in [("", 0), ("a a\n", 1), ("a b\n", 2)] {
        let network = parse("a.txt", text).unwrap();
        for dimensions in [2, 3] {
            let positions = Positions::new(dimensions, vec![1e15; dimensions * discs]).unwrap();
            let (_, svg) = paint(&network, &positions, |style| style.legend = false);
            assert!(svg.matches("<circle").count() == discs && !svg.contains("NaN"), "{svg}");
        }
    }
}

#[test]
fn an_animation_shows_the_unfolding_and_leaves_the_layout_as_it_is() {
    let folder = Folder::with(&[]);
    folder.run("generate grid 5 -o a.txt");
    for init in ["auto", "random"] {
        let layout = format!("layout a.txt --iterations 30 --init {init}");
        assert_eq!(
            folder.run(&format!("{layout} --animate a.gif --width 100")),
            folder.run(&layout)
        );
        let gif = gif::Decoder::new(std::fs::File::open(folder.path("a.gif")).unwrap()).unwrap();
        let frames: Vec<_> = gif.into_iter().map(|frame| frame.unwrap().buffer).collect();
        assert!(frames.len() > 15 && frames[0] != frames[10] && frames[0].len() == 100 * 100);

        let (first, last) = (&frames[0], &frames[frames.len() - 1]);
        let background = last[0];
        let inked = last.iter().zip(first.iter()).filter(|(pixel, _)| **pixel != background);
        let new = inked.clone().filter(|(_, before)| **before == background).count();
        assert!(4 * new > inked.count(), "{init}: the first frame looks like the last");
    }
}

#[test]
fn an_animation_keeps_its_legend_in_place_and_in_colour() {
    let folder = Folder::with(&[]);
    folder.run("generate social 600 6000 -o a.txt");
    folder.run("layout a.txt --init random --iterations 30 --animate a.gif --width 500 -o a.csv");
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames = options.read_info(std::fs::File::open(folder.path("a.gif")).unwrap()).unwrap();
    let swatches: Vec<_> = frames
        .into_iter()
        .map(|frame| frame.unwrap().buffer.as_chunks::<4>().0[30 * 500 + 14])
        .collect();
    assert!(swatches.len() > 10);
    for swatch in swatches {
        let blue = [47, 128, 237];
        assert!(
            blue.iter().zip(swatch).all(|(&wanted, found)| found.abs_diff(wanted) < 12),
            "{swatch:?}"
        );
    }
}

#[test]
fn only_letters_that_no_font_has_are_reported() {
    let scripts = "東京 서울\nجامعة אביב\nदिल्ली Nẵng\n";
    let folder = Folder::with(&[("a.txt", "a\u{10fffd} Zoë\n"), ("b.txt", scripts)]);
    let warns = |arguments| folder.expect(0, arguments).1.contains("no installed font");
    assert!(warns("layout a.txt -o a.png --width 400"));
    assert!(
        !warns("layout a.txt -o a.svg") && !warns("layout b.txt -o b.png -o b.svg --width 400")
    );
    let svg = folder.read("b.svg");
    assert!(!svg.lines().find(|line| line.contains(">אביב<")).unwrap().contains("textLength"));
}

#[test]
fn arrows_point_at_targets_and_widths_follow_weights() {
    let network = parse("a.txt", "a b 1\nb c 16\nc d 1\nd c 0\n").unwrap();
    let positions = Positions::new(2, vec![0.0, 0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 0.0]).unwrap();
    let bare = |style: &mut Style| {
        (style.legend, style.labels, style.color_by) = (false, Some(0), "none".into())
    };
    let (plain, _) = paint(&network, &positions, bare);
    let (marked, svg) = paint(&network, &positions, |style| {
        bare(style);
        (style.arrows, style.edge_widths) = (true, true);
    });
    assert_eq!(svg.matches("<polygon").count(), 4);
    let thickness = |image: &Image, x: usize| {
        (0..400).filter(|y| image.pixels[y * 600 + x] != [255; 3]).count()
    };
    let gain = |x| thickness(&marked, x) as i32 - thickness(&plain, x) as i32;
    // The nodes are at 30, 210, 390 and 570.
    assert!(gain(120) == 0 && gain(300) >= 2);
    assert!((30..120).all(|x| gain(x) == 0) && (120..210).any(|x| gain(x) >= 2));

    let undirected = parse("a.dot", "graph { a -- b -- c -- d }").unwrap();
    assert!(!paint(&undirected, &positions, |style| style.arrows = true).1.contains("<polygon"));
}
