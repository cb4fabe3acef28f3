//! Small pieces of parallel work that several stages share.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use bytemuck::Zeroable;
use rayon::prelude::*;

/// Light work on fewer items than this is not worth handing to another thread.
pub(crate) const GRAIN: usize = 4096;

/// Joins vectors, and frees each as soon as it is copied.
pub(crate) fn concat<T: Zeroable + Copy + Send>(parts: Vec<Vec<T>>) -> Vec<T> {
    // Fresh zeros take no memory until they are written.
    let mut whole = bytemuck::zeroed_vec(parts.iter().map(Vec::len).sum());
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

/// Makes the parts `0..count` on all threads, and hands each to `take` as soon as its turn comes.
pub(crate) fn in_order<T: Send, E>(
    count: usize,
    make: impl Fn(usize) -> T + Sync,
    take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    use std::sync::mpsc::{self, Receiver};

    // A thread of the pool makes other parts while it waits. Once none is left to begin, its own
    // is in another thread's hands.
    let wait_for = |part: Receiver<T>| loop {
        if let Ok(made) = part.try_recv() {
            return Some(made);
        } else if rayon::yield_now() != Some(rayon::Yield::Executed) {
            return part.recv().ok();
        }
    };
    rayon::in_place_scope_fifo(|scope| {
        let begin = |index| {
            let ((sender, receiver), make) = (mpsc::channel(), &make);
            scope.spawn_fifo(move |_| _ = sender.send(make(index)));
            receiver
        };
        Vec::from_iter((0..count).map(begin)).into_iter().map_while(wait_for).try_for_each(take)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn parts_are_taken_in_order_up_to_an_error() {
        let run = || {
            let mut taken = Vec::new();
            let take = |part| {
                taken.push(part);
                if part < 140 { Ok(()) } else { Err(part) }
            };
            assert_eq!(super::in_order(100, |index| 2 * index, take), Err(140));
            assert!(taken.into_iter().eq((0..=140).step_by(2)));
        };
        run();
        for threads in [1, 5] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(run);
        }
    }
}
