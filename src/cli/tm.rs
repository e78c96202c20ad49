//! `rungs tm`

use std::io::{self, ErrorKind};
use std::path::Path;

use super::stdout::Stdout;
use super::{Outcome, Status, console, files};
use crate::machines::tm::{Complaint, Console, Instruction};
use crate::machines::{Code, Instruction as _};
use crate::{Diagnostic, Ir, Settings, Source};

pub fn tm(file: &Path, numbers: &[i32], memory: Option<usize>) -> Outcome {
    let has_dot = file.file_name().is_some_and(|name| name.as_encoded_bytes().contains(&b'.'));
    let file = if has_dot { file } else { &file.with_extension("tm") };
    let name = file.display().to_string();
    if !file.exists() {
        return refuse(format!("file '{name}' not found"));
    }
    let source = Source::new(name, files::read(file)?);
    if let Some(complaint) = Complaint::about(&source, memory) {
        return refuse(complaint.to_string());
    }

    let mut settings = Settings::new(Instruction::WORD);
    settings.memory_words = memory;
    let dialogue = Code::read(&source)
        .and_then(|code| Console::new(code, &settings, io::stdin().lock(), Stdout))
        .map_err(|error| console::refuse(&error, &source))?;
    match dialogue.with_arguments(numbers.to_vec())?.run() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::error("io", format!("the console's input or output failed: {error}"))
                .into())
        }
        _ => Ok(()),
    }
}

/// The original complains on standard output, where marking scripts look.
fn refuse(message: String) -> Outcome {
    console::output(message + "\n").and(Err(Status::Refused))
}
