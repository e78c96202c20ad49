//! The code that `link` adds. It needs no C library.
//!
//! Each part is a file beside this one. It is a draft, with variables, and goes through the same
//! passes as a program does. Before `link` the simulator plays these routines itself, so `check`
//! tests the one against the other.

use std::sync::LazyLock;

use rungs_framework::{Context, Ir, Pass, Source, Span, Stop, Trap};
use rungs_machines::x86::{Line, Program, WORD};

use super::{Draft, PreludeAndConclusion, allocate_registers, frame_layout, patch_instructions};

/// The traps that code may jump to, as to `trap_divide`.
pub const TRAPS: [Trap; 6] =
    [Trap::Divide, Trap::Bounds, Trap::Stack, Trap::Undefined, Trap::Input, Trap::Output];

/// The part that every program has.
pub(super) static START: LazyLock<Program> = LazyLock::new(|| compile(include_str!("start.s")));

/// The parts that a program has if it names one of their labels.
pub(super) static PARTS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let files = [include_str!("collect.s"), include_str!("input.s"), include_str!("output.s")];
    files.into_iter().map(compile).chain(TRAPS.map(|it| compile(&trap(it)))).collect()
});

fn trap(trap: Trap) -> String {
    let error = Stop::from(trap).diagnostic(Span::NONE).expect("a trap has a message");
    let message = format!("error[{trap}]: {}\n", error.message);
    let length = message.len();
    format!(
        "    .section .rodata
        trap_{trap}.message:
            .ascii {message:?}
            .text
        trap_{trap}:
            leaq trap_{trap}.message(%rip), %rdi
            movq ${length}, %rsi
            movq $3, %rdx
            jmp fail"
    )
}

fn compile(text: &str) -> Program {
    let source = Source::new("runtime", text);
    let draft = Draft::read(&source).unwrap_or_else(|it| panic!("{}", it.render(&source, false)));
    let allocated = allocate_registers().apply(draft);
    let patched = patch_instructions().apply(frame_layout().apply(allocated));
    let finished = PreludeAndConclusion.run(&patched, &Context::new(WORD));
    let mut program = finished.expect("it refuses nothing");
    // The comments speak of variables, and the positions are not the user's.
    program.lines.retain(|(line, _)| !matches!(line, Line::Comment(_)));
    program.lines.iter_mut().for_each(|(_, span)| *span = Span::NONE);
    program
}
