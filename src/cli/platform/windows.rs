//! Windows. Its *job* is a set of processes with common limits, which their children join.

// The standard library has no jobs.
#![allow(unsafe_code)]

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::{fs, io, ptr};

use anstream::{AutoStream, ColorChoice};
use windows_sys::Win32::Foundation::{HANDLE, NTSTATUS};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT,
    JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOB_OBJECT_LIMIT_PROCESS_MEMORY, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectExtendedLimitInformation, SetInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::Threading::{CREATE_SUSPENDED, GetCurrentProcess};

/// Whether a terminal can be sent bytes that are not UTF-8.
pub const CONSOLE_TAKES_BYTES: bool = false;

/// Whether a terminal obeys the codes for colour and for the cursor. This asks it to.
pub fn obeys_escapes() -> bool {
    let choices = [
        AutoStream::always(io::stdout()).current_choice(),
        AutoStream::always(io::stderr()).current_choice(),
    ];
    choices == [ColorChoice::AlwaysAnsi; 2]
}

/// The command that has the shell run a line.
pub fn shell(line: &str) -> Command {
    // cmd does not know the `\"` that `arg` would write. Under `/S` it takes off the outer quotes,
    // and leaves the rest as it is.
    let mut command = Command::new("cmd");
    command.raw_arg(format!("/D /S /C \"{line}\""));
    command
}

/// A process and all that it starts. None of them outlives this one.
pub struct Family(Job);

impl Family {
    pub fn found(command: &mut Command) -> io::Result<(Child, Self)> {
        // The second limit spares a crash the dialogue that would wait for a click.
        let limits =
            JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
        let job = Job::new(limits, 0)?;
        // It must start nothing before it has joined.
        let mut child = command.creation_flags(CREATE_SUSPENDED).spawn()?;
        let joined = job.admit(child.as_raw_handle()).and_then(|()| resume(&child));
        joined.inspect_err(|_| _ = child.kill()).map(|()| (child, Self(job)))
    }

    pub fn kill(&mut self) {
        // SAFETY: The handle is open as long as `self` lives.
        unsafe { TerminateJobObject(self.0.handle(), 1) };
    }
}

/// Runs a second copy of this command to its end. If this one is killed, so is the copy.
pub fn run_as_self(copy: &mut Command) -> io::Result<ExitStatus> {
    let (mut child, _family) = Family::found(copy)?;
    child.wait()
}

/// A copy ends with the process that started it, and so never sees a change here.
pub fn parent() -> u32 {
    0
}

/// Holds this process to `bytes` of memory.
pub fn limit_memory(bytes: usize) {
    // SAFETY: It takes nothing, and its handle need not be closed.
    let own = unsafe { GetCurrentProcess() };
    // A job lasts as long as a process is in it.
    let _ = Job::new(JOB_OBJECT_LIMIT_PROCESS_MEMORY, bytes).and_then(|job| job.admit(own));
}

/// Makes a folder among the temporary files, which each user has apart.
pub fn make_private_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)
}

/// The path that stands after `file://`, as `C:/rungs` does in `/C:/rungs`.
pub fn path_in_url(rest: &str) -> &str {
    rest.strip_prefix('/').filter(|path| path.get(1..2) == Some(":")).unwrap_or(rest)
}

struct Job(OwnedHandle);

impl Job {
    fn new(limits: JOB_OBJECT_LIMIT, bytes: usize) -> io::Result<Self> {
        // SAFETY: Both pointers may be null.
        let handle = unsafe { CreateJobObjectW(ptr::null(), ptr::null()) };
        succeeded(!handle.is_null())?;
        // SAFETY: The handle is open, and nothing else owns it.
        let job = Self(unsafe { OwnedHandle::from_raw_handle(handle) });

        let mut all = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        (all.BasicLimitInformation.LimitFlags, all.ProcessMemoryLimit) = (limits, bytes);
        let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&all) as u32);
        // SAFETY: The pointer and the size are those of the structure that the class calls for.
        let is_set =
            unsafe { SetInformationJobObject(handle, class, (&raw const all).cast(), size) };
        succeeded(is_set != 0).map(|()| job)
    }

    fn admit(&self, process: HANDLE) -> io::Result<()> {
        // SAFETY: It is given no memory, and refuses a handle that is not a process's.
        succeeded(unsafe { AssignProcessToJobObject(self.handle(), process) } != 0)
    }

    fn handle(&self) -> HANDLE {
        self.0.as_raw_handle()
    }
}

/// `ResumeThread` would need the handle of the first thread, which a `Child` does not give out.
fn resume(child: &Child) -> io::Result<()> {
    #[link(name = "ntdll", kind = "raw-dylib")]
    unsafe extern "system" {
        fn NtResumeProcess(process: HANDLE) -> NTSTATUS;
    }
    // SAFETY: The handle is open as long as `child` lives.
    match unsafe { NtResumeProcess(child.as_raw_handle()) } {
        0.. => Ok(()),
        status => Err(io::Error::other(format!("it stays suspended, with status {status:#x}"))),
    }
}

fn succeeded(has_succeeded: bool) -> io::Result<()> {
    if has_succeeded { Ok(()) } else { Err(io::Error::last_os_error()) }
}
