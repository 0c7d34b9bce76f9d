//! Tells the kernel which memory is about to be filled. Taking one fault for each 4 KiB page costs
//! more than parsing what goes into it: on Linux this advice can halve the time to load a large file.

/// The size of a huge page on the usual processors. Where it differs, the advice does less.
pub(super) const HUGE_PAGE: usize = 2 << 20;

/// An empty buffer for a file of this many bytes, whose memory is quick to fill. Unstable.
pub fn input_buffer(bytes: usize) -> Result<Vec<u8>, std::collections::TryReserveError> {
    let mut buffer = Vec::new();
    // With a byte to spare, `read_to_end` finds the end without growing it.
    buffer.try_reserve_exact(bytes.saturating_add(1))?;
    expect_writes(buffer.as_ptr(), bytes);
    Ok(buffer)
}

#[cfg(all(target_os = "linux", not(miri)))]
pub(super) use linux::expect_writes;

#[cfg(not(all(target_os = "linux", not(miri))))]
pub(super) fn expect_writes(_: *const u8, _: usize) {}

#[cfg(all(target_os = "linux", not(miri)))]
#[allow(unsafe_code)]
mod linux {
    use std::time::Duration;

    use super::HUGE_PAGE;

    /// A multiple of every size of small page.
    const PAGE: usize = 64 << 10;

    /// More than the small pages of as much memory cost. A huge page usually takes a tenth of it, but
    /// several times it where the kernel must compact memory, or a virtual machine must fetch it.
    const TOO_SLOW: Duration = Duration::from_millis(2);

    /// Maps the range now: in huge pages where they fit and for as long as they come quickly.
    pub(in crate::tree) fn expect_writes(start: *const u8, bytes: usize) {
        let advise = |from: usize, to: usize, advice| {
            // SAFETY: neither advice changes what any memory holds or who may use it, wherever it
            // points. A kernel that lacks one returns an error, and pages then come as usual.
            from >= to
                || unsafe {
                    libc::madvise(start.with_addr(from).cast_mut().cast(), to - from, advice) == 0
                }
        };
        let (from, to) =
            (start.addr().next_multiple_of(PAGE), (start.addr() + bytes) / PAGE * PAGE);
        let mut at = from.next_multiple_of(HUGE_PAGE).min(to);
        advise(from, at, libc::MADV_POPULATE_WRITE);
        while to - at >= HUGE_PAGE && advise(at, at + HUGE_PAGE, libc::MADV_HUGEPAGE) {
            let before = thread_time();
            advise(at, at + HUGE_PAGE, libc::MADV_POPULATE_WRITE);
            at += HUGE_PAGE;
            if thread_time().saturating_sub(before) > TOO_SLOW {
                break;
            }
        }
        advise(at, to, libc::MADV_POPULATE_WRITE);
    }

    /// Unlike the time of day, it stands still while other work has the processor.
    fn thread_time() -> Duration {
        // SAFETY: a `timespec` is plain integers, and the call writes only to the one it is given.
        let time = unsafe {
            let mut time: libc::timespec = std::mem::zeroed();
            libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time);
            time
        };
        Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    }
}
