//! Keeps glibc from hoarding memory. It holds freed arrays for the thread that had them, and the next
//! stage's seldom fit there.

#![expect(unsafe_code, reason = "it takes a sixth off a job's peak memory")]

/// Has large arrays go back to the system as soon as they are freed.
pub fn set_up() {
    // SAFETY: both take any value, and no other thread runs yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 8 << 20);
    }
}

/// Gives back all else that is free.
pub fn trim() {
    // SAFETY: it has no preconditions.
    unsafe { libc::malloc_trim(0) };
}
