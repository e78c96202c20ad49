//! Where commands and the program's input come from, and where its output goes.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::{Outcome, arguments, console};
use crate::cli::stdout::Stdout;
use crate::stepper::Input;
use crate::{Diagnostic, Stop};

const PROMPT: &str = "(rungs) ";
const INPUT_PROMPT: &str = "input> ";

/// How a run stops if Ctrl-C is pressed at the prompt for input. The input itself goes on.
pub const UNANSWERED: Stop = Stop::Io(ErrorKind::WouldBlock);

pub struct Terminal {
    /// There is none if the commands come from a pipe.
    editor: Option<DefaultEditor>,
    output: Output,
    interrupted: Arc<AtomicBool>,
}

impl Terminal {
    pub fn new() -> Self {
        let editor = io::stdin().is_terminal().then(DefaultEditor::new).and_then(Result::ok);
        let interrupted = Arc::default();
        if editor.is_some() {
            // If this fails, Ctrl-C ends the command, as it does any other.
            let _ =
                signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted));
        }
        Self { editor, output: Output::default(), interrupted }
    }

    /// The next command, unless there are no more. One from a pipe is shown as if it were typed.
    pub fn command(&mut self) -> Outcome<Option<String>> {
        let unread = |error: &dyn std::error::Error| {
            Diagnostic::error("io", format!("cannot read a command: {error}"))
        };
        let Some(editor) = &mut self.editor else {
            let line = io::stdin().lock().split(b'\n').next().transpose();
            let Some(line) = line.map_err(|error| unread(&error))? else { return Ok(None) };
            let line = String::from_utf8_lossy(&line).into_owned();
            console::output(format!("{}\n", format!("{PROMPT}{line}").trim_end()))?;
            return Ok(Some(line));
        };
        loop {
            match editor.readline(PROMPT) {
                Ok(line) => {
                    let _ = editor.add_history_entry(&line);
                    self.take_interrupt();
                    return Ok(Some(line));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(unread(&error).into()),
            }
        }
    }

    /// The program's input: what `--input` gives, or else what is typed when the program reads.
    pub fn input(&self, running: &arguments::Running) -> Input {
        match (&running.input, &self.editor) {
            (Some(text), _) => Input::new(io::Cursor::new(text.as_encoded_bytes().to_vec())),
            (None, Some(_)) => Input::new(Typed { line: VecDeque::new(), output: self.output() }),
            (None, None) => Input::new(io::empty()),
        }
    }

    /// The program's output.
    pub fn output(&self) -> Output {
        self.output.clone()
    }

    /// Ends a line that the program has left open.
    pub fn end_line(&self) {
        self.output.end_line();
    }

    /// Whether Ctrl-C has been pressed since this was last asked.
    pub fn take_interrupt(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) && self.interrupted.swap(false, Ordering::Relaxed)
    }
}

/// Standard output, which remembers whether it stands in the middle of a line.
#[derive(Clone, Default)]
pub struct Output(Rc<Cell<bool>>);

impl Output {
    fn end_line(&self) {
        if self.0.take() {
            // If this fails, so does what is written next, and that is reported.
            let _ = Stdout.write_all(b"\n");
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Stdout.write_all(bytes)?;
        bytes.last().inspect(|&&last| self.0.set(last != b'\n'));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Stdout.flush()
    }
}

/// Asks for a line whenever the last one is used up. Ctrl-D ends the input.
struct Typed {
    line: VecDeque<u8>,
    output: Output,
}

impl Read for Typed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.is_empty() {
            self.output.end_line();
            match DefaultEditor::new().and_then(|mut editor| editor.readline(INPUT_PROMPT)) {
                Ok(line) => self.line = format!("{line}\n").into_bytes().into(),
                Err(ReadlineError::Eof) => {}
                Err(ReadlineError::Interrupted) => return Err(ErrorKind::WouldBlock.into()),
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.line.read(buffer)
    }
}
