//! Reads a whole file, unless it is too large to be a program or its data.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use rungs_framework::{Diagnostic, ensure_room};

/// Room for acc's code for the largest array, which is the longest file that a short program gives.
const MAX_BYTES: u64 = 256 << 20;
/// About the most memory that it takes to decode a byte of text, and to find its line.
const DECODING_BYTES: usize = 12;

/// The bytes of a file.
pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let bytes = read_within_limit(path).map_err(|error| {
        let why = match error.kind() {
            ErrorKind::FileTooLarge => format!("the {} MiB that a file may have", MAX_BYTES >> 20),
            ErrorKind::OutOfMemory => "the memory that the system will give".to_owned(),
            _ => return Diagnostic::io("read", path, &error),
        };
        Diagnostic::error("limit", format!("`{}` is larger than {why}", path.display()))
    })?;
    ensure_room(bytes.len(), DECODING_BYTES).map(|()| bytes)
}

/// Whether a file has this extension, in any case.
pub fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|its| its.eq_ignore_ascii_case(extension))
}

/// A device or a pipe tells no size, and may never end.
fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    let is_too_large = file.metadata()?.len() > MAX_BYTES
        || file.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES;
    if is_too_large { Err(ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}
