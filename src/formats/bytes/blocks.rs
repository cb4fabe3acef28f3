//! Spells and compresses output in blocks, on all threads. The bytes are the same for any number.

use std::io::{self, Write};
use std::ops::Range;

use flate2::Compression;
use flate2::write::GzEncoder;
use rayon::prelude::*;

const ROWS_PER_BLOCK: usize = 1024;
const BYTES_PER_BLOCK: usize = 1 << 20;
/// The blocks that each thread makes before they are written.
const BLOCKS_PER_THREAD: usize = 8;

fn blocks_at_a_time() -> usize {
    BLOCKS_PER_THREAD * rayon::current_num_threads()
}

/// Writes the rows `0..count` in order.
pub(crate) fn write_rows(
    out: &mut dyn Write,
    count: usize,
    write_row: impl Fn(&mut dyn Write, usize) -> io::Result<()> + Sync,
) -> io::Result<()> {
    write_blocks(out, count, |block, mut rows| rows.try_for_each(|row| write_row(block, row)))
}

/// The same, for a writer that takes a block of rows at a time.
pub(crate) fn write_blocks(
    out: &mut dyn Write,
    count: usize,
    write_block: impl Fn(&mut Vec<u8>, Range<usize>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let spell = |&first: &usize| {
        let mut block = Vec::new();
        write_block(&mut block, first..count.min(first + ROWS_PER_BLOCK)).map(|()| block)
    };
    for firsts in Vec::from_iter((0..count).step_by(ROWS_PER_BLOCK)).chunks(blocks_at_a_time()) {
        let blocks: Vec<_> = firsts.par_iter().map(spell).collect::<io::Result<_>>()?;
        blocks.iter().try_for_each(|block| out.write_all(block))?;
    }
    Ok(())
}

/// Writes gzip with one member for each block, which readers of gzip take as one stream.
pub(super) struct Gzip<W> {
    out: W,
    waiting: Vec<u8>,
}

impl<W: Write> Gzip<W> {
    pub fn new(out: W) -> Self {
        Self { out, waiting: Vec::new() }
    }

    pub fn finish(mut self) -> io::Result<()> {
        match self.waiting.is_empty() {
            true => self.out.write_all(&member(&[])?),
            false => self.pack(self.waiting.len()),
        }
    }

    fn pack(&mut self, length: usize) -> io::Result<()> {
        let members = self.waiting[..length].par_chunks(BYTES_PER_BLOCK).map(member);
        let members: Vec<_> = members.collect::<io::Result<_>>()?;
        self.waiting.drain(..length);
        members.iter().try_for_each(|member| self.out.write_all(member))
    }
}

fn member(block: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(block)?;
    encoder.finish()
}

impl<W: Write> Write for Gzip<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.waiting.extend_from_slice(bytes);
        let length = BYTES_PER_BLOCK * blocks_at_a_time();
        // Some bytes always wait, so only an empty file ends in an empty member.
        while self.waiting.len() > length {
            self.pack(length)?;
        }
        Ok(bytes.len())
    }

    /// The last block waits for [`finish`](Self::finish).
    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
