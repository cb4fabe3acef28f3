//! From bytes to text: the one place that knows of gzip, encodings and line ends.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Warning;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::hints;

pub const GZIP: &[u8] = b"\x1f\x8b";

/// Anything may unpack to this size.
const ALWAYS_UNPACKED: u64 = 64 << 20;
/// Beyond it, the most that data may grow. Real graph files reach about 40.
const MAX_GROWTH: u64 = 200;
const MAX_UNPACKED: u64 = 16 << 30;

pub fn check_growth(packed: u64, unpacked: u64) -> Parsed {
    if unpacked > (MAX_GROWTH * packed).clamp(ALWAYS_UNPACKED, MAX_UNPACKED) {
        refuse!(
            "it unpacks to more than the limit of {MAX_GROWTH} times its size, or 16 GiB; unpack it first if you trust it"
        );
    }
    Ok(())
}

/// Unpacks gzip data, and returns anything else as it is.
pub fn gunzip(bytes: Vec<u8>) -> Parsed<Vec<u8>> {
    if !bytes.starts_with(GZIP) {
        return Ok(bytes);
    }
    let mut decoder = flate2::bufread::MultiGzDecoder::new(&bytes[..]);
    let mut unpacked = Vec::new();
    loop {
        match (&mut decoder).take(1 << 20).read_to_end(&mut unpacked) {
            Ok(0) => return Ok(unpacked),
            Ok(_) => {}
            Err(cause) => refuse!("the gzip data is damaged: {cause}"),
        }
        check_growth((bytes.len() - decoder.get_ref().len()) as u64, unpacked.len() as u64)?;
    }
}

/// Decodes by the byte-order mark, or else the user's choice, the XML declaration or the content.
pub fn decode(
    mut bytes: Vec<u8>,
    chosen: Option<&str>,
    warnings: &mut Vec<Warning>,
) -> Parsed<String> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        refuse!("it is in UTF-32; save it as UTF-8");
    }
    let by_label = |label: &str| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Fault::new(format_args!("the encoding {} is unknown", shown(label))))
    };
    let (marked, mark_length) = Encoding::for_bom(&bytes).unzip();
    bytes.drain(..mark_length.unwrap_or(0));
    let known = marked
        .or(chosen.map(by_label).transpose()?)
        .or_else(|| unmarked_utf16(&bytes))
        .or_else(|| declared(&bytes));

    let text = match known {
        Some(encoding) if encoding != UTF_8 => decode_strictly(&bytes, encoding)?,
        _ => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => {
                let bytes = error.as_bytes();
                if known.is_some() || is_mostly_utf8(bytes) {
                    return decode_strictly(bytes, UTF_8);
                }
                let cause = "it is not UTF-8 and was read as Windows-1252";
                warnings.push(Warning::new(cause, hints::NAME_ENCODING));
                decode_strictly(bytes, WINDOWS_1252)?
            }
        },
    };
    if let Some(at) = text.find('\0') {
        let fault = Fault::new("there is a zero byte, so this is not a text file");
        return Err(fault.at_byte(&text, at));
    }
    Ok(unify_line_ends(text))
}

fn decode_strictly(bytes: &[u8], encoding: &'static Encoding) -> Parsed<String> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged {
        let fault = Fault::new(format_args!("the text is not valid {}", encoding.name()))
            .with_hint(hints::NAME_ENCODING);
        return Err(fault.at_byte(&text, text.find('\u{fffd}').unwrap_or(0)));
    }
    Ok(text.into_owned())
}

/// More good UTF-8 letters than bad bytes means damage, and not another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let bad = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
    letters.filter(|letter| !letter.is_ascii()).count() >= bad.count()
}

/// Separators and line ends leave zero bytes in UTF-16, all on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |side: usize| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let enough = |many: usize, few: usize| many > head.len() / 8 && few * 8 < many;
    let (even, odd) = (zeros(0), zeros(1));
    enough(odd, even).then_some(UTF_16LE).or(enough(even, odd).then_some(UTF_16BE))
}

/// The encoding in an XML declaration. UTF-8 is claimed too often to be believed.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.strip_prefix("<?xml")?.split_once("?>")?.0.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// Leaves only `\n`, unless the first line ends so already: then a `\r` may be someone's text,
/// and readers treat it as a space elsewhere.
fn unify_line_ends(text: String) -> String {
    match text.find(['\r', '\n']) {
        Some(at) if text.as_bytes()[at] == b'\r' => {
            let mut lines = text.split('\r');
            let mut unified = String::with_capacity(text.len()) + lines.next().unwrap_or_default();
            for line in lines {
                unified.push('\n');
                unified.push_str(line.strip_prefix('\n').unwrap_or(line));
            }
            unified
        }
        _ => text,
    }
}
