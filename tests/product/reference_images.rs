//! Pictures of a small graph at fixed positions look as they did when `tests/images` was recorded.
//! `scripts/renew-images` records them anew.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::common::*;

const CASES: [(&str, &str); 5] = [
    ("communities", "layout"),
    ("atlas", "map"),
    ("categories", "map --color-by home --background dark"),
    ("range", "layout --color-by age --size-by age --arrows --edge-widths"),
    ("routed", "layout --route-edges --color-by none --labels 0"),
];
const FIXED: &str = "edges.csv --nodes nodes.csv --iterations 0 --width 560 --height 420";

/// Pictures use the system's mathematics, so a channel or a last digit may round either way.
fn are_like_pngs(a: &[u8], b: &[u8]) -> bool {
    let [a, b] = [a, b].map(Image::decode);
    let mut channels = a.pixels.as_flattened().iter().zip(b.pixels.as_flattened());
    a.size == b.size && channels.all(|(a, b)| a.abs_diff(*b) <= 2)
}

fn are_like_svgs(a: &[u8], b: &[u8]) -> bool {
    let [a, b] = [a, b].map(|svg| {
        Vec::from_iter(str::from_utf8(svg).unwrap().split('"').flat_map(|part| {
            let is_data = part.starts_with("data:");
            part.split(move |letter| !is_data && " ,ML".contains(letter))
        }))
    });
    let png = |word: &str| BASE64_STANDARD.decode(word.split_once(";base64,")?.1).ok();
    let last_digit = |word: &str| Some(0.1f64.powi(word.split_once('.')?.1.len() as i32));
    let are_alike = |(a, b): (&&str, &&str)| match (a.parse::<f64>(), b.parse::<f64>()) {
        (Ok(x), Ok(y)) => (x - y).abs() <= 1.5 * last_digit(a).unwrap_or(0.0),
        _ => png(a).zip(png(b)).map_or(a == b, |(a, b)| are_like_pngs(&a, &b)),
    };
    a.len() == b.len() && a.iter().zip(&b).all(are_alike)
}

#[test]
fn pictures_match_their_references() {
    let references = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/images");
    let folder = Folder::with(&[
        ("edges.csv", include_str!("../images/edges.csv")),
        ("nodes.csv", include_str!("../images/nodes.csv")),
    ]);
    let mut changed = Vec::new();
    for (case, command) in CASES {
        folder.run(&format!("{command} {FIXED} -o {case}.png -o {case}.svg"));
        for name in ["png", "svg"].map(|extension| format!("{case}.{extension}")) {
            let drawn = folder.bytes(&name);
            let are_alike = if name.ends_with("png") { are_like_pngs } else { are_like_svgs };
            let reference = references.join(&name);
            if std::env::var_os("FORCEMAP_RENEW_IMAGES").is_some() {
                std::fs::write(&reference, &drawn).unwrap();
            }
            if !are_alike(&drawn, &std::fs::read(reference).unwrap()) {
                changed.push(name);
            }
        }
    }
    assert!(changed.is_empty(), "{changed:?} changed; if they should, run scripts/renew-images");
}

#[test]
fn the_comparison_notices_a_change() {
    let svg = include_str!("../images/atlas.svg");
    for (old, new) in [("Cod<", "Cot<"), (r#"cx="1"#, r#"cx="2"#), (r#"fill="#, r#"color="#)] {
        assert!(!are_like_svgs(svg.as_bytes(), svg.replacen(old, new, 1).as_bytes()), "{old}");
    }
    let [a, b]: [&[u8]; 2] =
        [include_bytes!("../images/atlas.png"), include_bytes!("../images/communities.png")];
    assert!(!are_like_pngs(a, b));
}
