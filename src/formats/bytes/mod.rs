//! The bytes of any file, on their way in and out: packed, encoded and written safely.

pub mod archive;
pub mod blocks;
pub mod output;
pub mod text;
