//! Plots quality against steps, as SVG.

use std::io::{self, Write};

use super::protocol::{Contender, Score};

const COLORS: [&str; 8] =
    ["#2f80ed", "#f04e52", "#26b268", "#f7a41d", "#a05ce2", "#bbb", "#888", "#444"];
const LEFT: f64 = 60.0;
const BOTTOM: f64 = 370.0;
const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 330.0;

/// Each graph's qualities count as shares of the best that any algorithm reached on it.
pub fn write(
    out: &mut dyn Write,
    contenders: &[Contender],
    scores: &[Vec<Score>],
) -> io::Result<()> {
    let points = scores[0][0].curve.len();
    let x = |point: usize| LEFT + WIDTH * point as f64 / (points - 1) as f64;
    let y = |share: f64| BOTTOM - HEIGHT * share;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="820" height="420""#)?;
    writeln!(out, r#" font-family="sans-serif" font-size="13">"#)?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let graphs = scores.len();
    let title = format!("Quality as a share of the best on each graph, mean of {graphs} graphs");
    writeln!(out, r#"<text x="{LEFT}" y="22">{title}</text>"#)?;
    for percent in (0..=100).step_by(25) {
        let y = y(f64::from(percent) / 100.0);
        write!(out, r##"<path d="M{LEFT} {y}h{WIDTH}" stroke="#e4e4e4"/>"##)?;
        writeln!(out, r#"<text x="52" y="{}" text-anchor="end">{percent}%</text>"#, y + 4.0)?;
    }
    for point in 0..points {
        let steps = 1u64 << point;
        writeln!(out, r#"<text x="{:.1}" y="390" text-anchor="middle">{steps}</text>"#, x(point))?;
    }
    writeln!(out, r#"<text x="{}" y="412" text-anchor="middle">steps</text>"#, LEFT + WIDTH / 2.0)?;

    let best = |all: &[Score]| all.iter().map(|score| score.best).fold(f64::MIN_POSITIVE, f64::max);
    for (index, (contender, color)) in contenders.iter().zip(COLORS).enumerate() {
        let corner = |point: usize| {
            let shares = scores.iter().map(|all| all[index].curve[point] / best(all));
            format!("{:.1},{:.1}", x(point), y(shares.sum::<f64>() / graphs as f64))
        };
        let line = Vec::from_iter((0..points).map(corner)).join(" ");
        writeln!(
            out,
            r#"<polyline points="{line}" fill="none" stroke="{color}" stroke-width="2"/>"#
        )?;
        let row = 50 + 22 * index;
        write!(out, r#"<path d="M600 {row}h18" stroke="{color}" stroke-width="3"/>"#)?;
        writeln!(out, r#"<text x="626" y="{}">{}</text>"#, row + 4, contender.name)?;
    }
    writeln!(out, "</svg>")
}
