//! The input of a run that can start again.

use std::cell::{Cell, RefCell};
use std::io::{self, Read, Write};
use std::rc::Rc;

use rungs_framework::Io;
use rungs_framework::check::Replay;

/// A stream that keeps what has been read from it. Its clones share that, so every run of every
/// rung gets the same input, and none is asked for before a program wants it.
#[derive(Clone)]
pub struct Input(Rc<RefCell<Replay<'static>>>);

impl Input {
    /// Keeps what is read from `stream`.
    pub fn new(stream: impl Read + 'static) -> Self {
        Self(Rc::new(RefCell::new(Replay::new(stream))))
    }

    /// Lends `work` the input from the byte `next` on, and moves `next` past what it takes.
    pub(super) fn lend<T>(
        &self,
        next: &mut usize,
        output: &mut dyn Write,
        work: impl FnOnce(&mut Io) -> T,
    ) -> T {
        let (given, is_open) = (Cell::new(*next), Cell::new(true));
        let mut reader = Reader { input: self, given: &given, is_open: &is_open };
        let mut io = Io::new(&mut reader, output);
        let result = work(&mut io);
        // A byte that the program has only looked at is still to come.
        is_open.set(false);
        *next = given.get() - usize::from(matches!(io.peek(), Ok(Some(_))));
        result
    }

    fn byte(&self, index: usize) -> io::Result<Option<u8>> {
        let mut replay = self.0.borrow_mut();
        let has_ended = index == replay.recorded().len() && replay.read(&mut [0; 4096])? == 0;
        Ok(if has_ended { None } else { replay.recorded().get(index).copied() })
    }
}

/// Gives one byte at a time, so that no more than one waits in the buffer of an [`Io`].
struct Reader<'a> {
    input: &'a Input,
    given: &'a Cell<usize>,
    is_open: &'a Cell<bool>,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(first) = buffer.first_mut().filter(|_| self.is_open.get()) else { return Ok(0) };
        let Some(byte) = self.input.byte(self.given.get())? else { return Ok(0) };
        *first = byte;
        self.given.update(|given| given + 1);
        Ok(1)
    }
}
