//! All that the command does one way on Unix and another on Windows.
//!
//! Both files have the same public items, and nothing else in the command asks where it runs.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod host;

pub use self::host::{CONSOLE_TAKES_BYTES, Family, limit_memory, obeys_escapes, shell};
pub use self::host::{make_private_folder, parent, path_in_url, run_as_self};
