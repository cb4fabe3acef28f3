//! A block of a page's binary data.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;

pub struct Section {
    pub name: String,
    bytes: Vec<u8>,
}

impl Section {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), bytes: Vec::new() }
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// As LEB128: seven bits to a byte, the lowest first.
    pub fn push_count(&mut self, mut count: u32) {
        while count >= 0x80 {
            self.bytes.push(count as u8 | 0x80);
            count >>= 7;
        }
        self.bytes.push(count as u8);
    }

    /// In zigzag order, so that small steps of either sign take one byte.
    pub fn push_step(&mut self, step: i32) {
        self.push_count((step << 1 ^ step >> 31) as u32);
    }

    pub fn push_real(&mut self, real: f32) {
        self.push_bytes(&real.to_le_bytes());
    }

    /// A zero byte ends the text, so one within it becomes its symbol.
    pub fn push_text(&mut self, text: &str) {
        match text.contains('\0') {
            true => self.push_bytes(text.replace('\0', "\u{2400}").as_bytes()),
            false => self.push_bytes(text.as_bytes()),
        }
        self.bytes.push(0);
    }

    pub fn packed(&self) -> io::Result<String> {
        // Higher levels take several times as long, for a few percent.
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(4));
        encoder.write_all(&self.bytes)?;
        Ok(BASE64_STANDARD.encode(encoder.finish()?))
    }
}
