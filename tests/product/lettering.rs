//! Where the names of regions stand in a picture.

use crate::common::assert_contains;
use crate::planted::*;

fn number(tag: &str, name: &str) -> f32 {
    tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
}

/// The text of each bold line, and a box that lies within its ink.
fn captions(svg: &str) -> Vec<(String, [f32; 4])> {
    let caption = |tag: &str| {
        let text = tag.split(['>', '<']).nth(1).unwrap().to_owned();
        let [x, y, size] = ["x", "y", "font-size"].map(|name| number(tag, name));
        let half = 0.2 * size * text.len() as f32;
        (text, [x - half, y - 0.7 * size, x + half, y])
    };
    svg.split("<text").skip(1).filter(|tag| tag.contains("font-weight")).map(caption).collect()
}

#[test]
fn names_wrap_and_cover_neither_each_other_nor_the_nodes_of_a_small_map() {
    for seed in 1..=3 {
        let title = |node| format!("Wandering albatrosses over x{node} southern oceans end");
        let folder = folder_with(&planted(120, 4, &[(20, 90)], seed), "label", title);
        folder.run(&format!("map g.csv --nodes nodes.csv --seed {seed} -o m.svg"));
        let svg = folder.read("m.svg");
        let lines = captions(&svg);
        assert_eq!(lines.iter().filter(|(text, _)| text.ends_with("end")).count(), 6);
        assert!(lines.iter().all(|(text, _)| text.len() <= 22 && !text.contains('…')));
        let discs = svg.split("<circle").skip(1).map(|tag| {
            let [x, y, radius] = ["cx", "cy", "r"].map(|name| number(tag, name));
            [x - 0.7 * radius, y - 0.7 * radius, x + 0.7 * radius, y + 0.7 * radius]
        });
        let boxes = Vec::from_iter(lines.iter().map(|line| line.1).chain(discs));
        assert!(boxes.len() >= lines.len() + 120);
        for (at, (text, a)) in lines.iter().enumerate() {
            let is_apart =
                |b: &[f32; 4]| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
            assert!(boxes[at + 1..].iter().all(is_apart), "{text} covers something");
        }
    }
}

#[test]
fn numbers_and_hashes_make_no_caption() {
    let labels: [fn(u32) -> String; 2] =
        [|node| node.to_string(), |node| format!("{:x}", u64::from(node + 1) * 0x1e37_79b9_7f4a)];
    for label in labels {
        let folder = folder_with(&planted(300, 4, &[(100, 95)], 1), "label", label);
        folder.run("map g.csv --nodes nodes.csv -o m.svg -o m.csv");
        assert_eq!(captions(&folder.read("m.svg")), []);
        assert_contains(&folder.read("m.csv"), ",2,community 2,");
    }
}
