//! Small pieces of parallel work that several stages share.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

/// Light work on fewer items than this is not worth handing to another thread.
pub(crate) const GRAIN: usize = 4096;

/// Joins vectors, and frees each as soon as it is copied.
pub(crate) fn concat<T: Copy + Send + Sync>(parts: Vec<Vec<T>>) -> Vec<T> {
    let Some(&filler) = parts.iter().flatten().next() else { return Vec::new() };
    let length = parts.iter().map(Vec::len).sum();
    let mut whole: Vec<_> = rayon::iter::repeat_n(filler, length).with_min_len(GRAIN).collect();
    let places = split(&mut whole, parts.iter().map(Vec::len));
    places.into_par_iter().zip(parts).for_each(|(place, part)| place.copy_from_slice(&part));
    whole
}

/// Cuts a slice into pieces of these lengths.
pub(crate) fn split<T>(mut slice: &mut [T], lengths: impl Iterator<Item = usize>) -> Vec<&mut [T]> {
    lengths.map(|length| slice.split_off_mut(..length).unwrap_or_default()).collect()
}

/// The inverse of a permutation: for each number, where it stands in `order`.
pub(crate) fn places_in(order: &[u32]) -> Vec<u32> {
    let places = order.par_iter().with_min_len(GRAIN).map(|_| AtomicU32::new(0));
    let places: Vec<_> = places.collect();
    let numbers = order.par_iter().with_min_len(GRAIN).enumerate();
    numbers.for_each(|(place, &number)| places[number as usize].store(place as u32, Relaxed));
    places.into_iter().map(AtomicU32::into_inner).collect()
}
