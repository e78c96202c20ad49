//! Pages of executable memory, and the call into them. This is the only `unsafe` code in rungs.
//!
//! A page is writable only while code is copied to it, and it is not executable then.

#![allow(unsafe_code)]

use std::{io, ptr};

use libc::{MAP_ANON, MAP_FAILED, MAP_PRIVATE, PROT_EXEC, PROT_NONE, PROT_READ, PROT_WRITE, c_int};

use super::linkage::{self, Context};

/// The size of a page on every x86-64 system.
const PAGE: usize = 4096;
/// Each piece of code starts at a multiple of this, where the processor fetches it fastest.
const ALIGNMENT: usize = 16;

/// Address space that fills up with code. It must start with [`linkage::gates`].
pub struct Pages {
    start: usize,
    room: usize,
    end: usize,
}

impl Pages {
    pub fn reserve(room: usize) -> io::Result<Self> {
        // SAFETY: The kernel picks the address, so no existing mapping is touched.
        let start =
            unsafe { libc::mmap(ptr::null_mut(), room, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0) };
        if start == MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        Ok(Self { start: start.expose_provenance(), room, end: 0 })
    }

    /// The offset at which the next piece of code will stand.
    pub fn end(&self) -> u32 {
        self.end as u32
    }

    /// Adds a piece of code. After an error, none of the code may be run.
    pub fn append(&mut self, code: &[u8]) -> io::Result<()> {
        if self.end + code.len() > self.room {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.protect_next(code.len(), PROT_READ | PROT_WRITE)?;
        // SAFETY: The bytes lie within the mapping, which is ours alone and now writable there.
        unsafe { self.at(self.end).copy_from_nonoverlapping(code.as_ptr(), code.len()) };
        self.protect_next(code.len(), PROT_READ | PROT_EXEC)?;
        self.end = (self.end + code.len()).next_multiple_of(ALIGNMENT);
        Ok(())
    }

    /// Runs the trace at `entry`, until native code can go no further.
    #[inline]
    pub fn enter(&self, entry: u32, context: &mut Context) {
        type Gate = unsafe extern "sysv64" fn(*mut Context, *const u8, *const u8);
        // SAFETY: `linkage::gates` put a function of this type there, and it keeps the convention.
        // The traces touch only what the context points to, which was borrowed just now and is not
        // used meanwhile. They compare every id and offset with its bound first, and they jump only
        // to entries of the table, each of which is the start of finished code.
        unsafe {
            let gate = std::mem::transmute::<*mut u8, Gate>(self.at(linkage::WAY_IN as usize));
            gate(context, self.at(0), self.at(entry as usize));
        }
    }

    /// Sets the rights to the pages that the next `length` bytes will lie on.
    fn protect_next(&self, length: usize, rights: c_int) -> io::Result<()> {
        let first = self.end / PAGE * PAGE;
        // SAFETY: The pages lie within the mapping, and none of its code is running.
        match unsafe { libc::mprotect(self.at(first).cast(), self.end + length - first, rights) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    fn at(&self, offset: usize) -> *mut u8 {
        ptr::with_exposed_provenance_mut(self.start + offset)
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: This is the mapping that `reserve` made, and nothing refers to it any more.
        unsafe { libc::munmap(self.at(0).cast(), self.room) };
    }
}

/// Native code reads the `Box` of a large array as an address and then a length. Rust does not
/// promise that order, so it is tried before any code is made.
pub fn lays_out_boxes_as_expected() -> bool {
    let array: Box<[u32]> = Box::new([0; 3]);
    const { assert!(size_of::<Box<[u32]>>() == size_of::<[usize; 2]>()) };
    // SAFETY: The two types have one size, and a `Box` has no padding.
    let words: [usize; 2] = unsafe { std::mem::transmute_copy(&array) };
    words == [array.as_ptr().addr(), array.len()]
}
