//! Standard output, for a program that may print any bytes.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, PoisonError};

use super::platform::CONSOLE_TAKES_BYTES;

static TAKES_BYTES: LazyLock<bool> =
    LazyLock::new(|| CONSOLE_TAKES_BYTES || !io::stdout().is_terminal());
/// The start of a character whose other bytes have not been written yet.
static UNFINISHED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// A file or a pipe gets each byte as it is. A console that takes only text shows `�` for the rest.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if *TAKES_BYTES {
            io::stdout().write_all(bytes)?;
        } else {
            let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
            io::stdout().write_all(decode(&mut unfinished, bytes).as_bytes())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// The text that `more` completes. What may yet become a character stays in `unfinished`.
fn decode(unfinished: &mut Vec<u8>, more: &[u8]) -> String {
    unfinished.extend(more);
    let last = unfinished.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let may_go_on = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
    let end = unfinished.len() - if may_go_on { last.len() } else { 0 };
    String::from_utf8_lossy(unfinished.drain(..end).as_slice()).into_owned()
}

#[test]
fn a_character_may_come_in_pieces_and_other_bytes_are_replaced() {
    let mut unfinished = Vec::new();
    let pieces: [&[u8]; 4] = [b"a\xe2", b"\x82", b"\xac\xff", b"\xe2b"];
    assert_eq!(pieces.map(|piece| decode(&mut unfinished, piece)), ["a", "", "€�", "�b"]);
}
