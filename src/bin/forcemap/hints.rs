//! The library's hints, in terms of the command's flags.

use forcemap::Hint;

pub fn in_flags(hint: &Hint) -> String {
    let words = match hint {
        Hint::NameEncoding => "--encoding names another",
        Hint::SettleHeader => "--header or --no-header settles it",
        Hint::NoHeader => "--no-header makes it an edge",
        Hint::SettleDecimalMark => "--decimal comma or --decimal point settles it",
        Hint::NameEndColumns => "--source and --target name them",
        Hint::ReadAsNodes => {
            "it goes after --nodes, or if it holds edges, --source and --target name their columns"
        }
        Hint::IgnoreWeights => "--weight none ignores the weights",
        Hint::FrameAll => "--frame all takes them in",
        Hint::DrawPicture => "without a display, `forcemap layout -o map.png` draws a picture",
        _ => return hint.to_string(),
    };
    words.to_owned()
}
