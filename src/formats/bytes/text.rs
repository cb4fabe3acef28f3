//! From bytes to text: the one place that knows of gzip, encodings and line ends.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::Event;

use crate::Warning;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::hints;

pub const GZIP: &[u8] = b"\x1f\x8b";

/// Anything may unpack to this size.
const ALWAYS_UNPACKED: u64 = 64 << 20;
/// Beyond it, the most that data may grow. Real graph files reach about 40.
const MAX_GROWTH: u64 = 200;
const MAX_UNPACKED: u64 = 16 << 30;

/// The detector is slow, so it reads only this many of the lines that are not ASCII.
const DETECTED_LINES: usize = 10_000;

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

/// Decodes by the byte-order mark, or else by the user's choice, the XML declaration or the content.
pub fn decode(
    mut bytes: Vec<u8>,
    chosen: Option<&str>,
    warnings: &mut Vec<Warning>,
) -> Parsed<String> {
    let by_label = |label: &str| {
        Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Fault::new(format_args!("the encoding {} is unknown", shown(label))))
    };
    let (marked, mark_length) = Encoding::for_bom(&bytes).unzip();
    bytes.drain(..mark_length.unwrap_or(0));
    let chosen = chosen.map(by_label).transpose()?;
    let encoding =
        marked.or(chosen).or_else(|| declared(&bytes)).unwrap_or_else(|| detected(&bytes));
    if encoding != chosen.unwrap_or(UTF_8) {
        let hint = marked.is_none().then_some(hints::NAME_ENCODING);
        warnings.push(Warning::new(format_args!("it was read as {}", encoding.name()), hint));
    }
    let text = match encoding == UTF_8 {
        // This saves a copy of a large file.
        true => {
            String::from_utf8(bytes).or_else(|error| decode_strictly(error.as_bytes(), UTF_8))?
        }
        false => decode_strictly(&bytes, encoding)?,
    };
    if let Some(at) = text.find('\0') {
        let fault = Fault::new(format_args!(
            "there is a zero byte, so this is not a text file in {}",
            encoding.name()
        ));
        return Err(fault.with_hint(hints::NAME_ENCODING).at_byte(&text, at));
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

fn detected(bytes: &[u8]) -> &'static Encoding {
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    telling.take(DETECTED_LINES).for_each(|line| _ = detector.feed(line, false));
    detector.guess(None, Utf8Detection::Deny)
}

/// The encoding in an XML declaration. UTF-8 is claimed too often to be believed.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let Event::Decl(declaration) = quick_xml::Reader::from_str(&head).read_event().ok()? else {
        return None;
    };
    let encoding = Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())?;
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
