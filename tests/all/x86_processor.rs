//! The simulator and the host's own processor, on the same random instructions.

use std::process::Command;

use fastrand::Rng;
use rungs::machines::x86::Register::{self, *};
use rungs::machines::x86::{
    Address, Base, BinaryOp, Condition, Instruction, Operand, PlainOp, Size, UnaryOp,
};

use crate::support::Folder;

const SEQUENCES: usize = 1500;
const LONGEST: usize = 6;
/// `%r15` points at so many words, which are the operands in memory. `%r14` is an index into them.
const SCRATCH: usize = 4;
const FREE: [Register; 8] = [Rax, Rcx, Rdx, Rbx, Rbp, Rsi, R8, R13];
/// Each sequence leaves its registers, its memory, and one byte for each condition.
const RECORD: usize = 8 * (FREE.len() + SCRATCH) + 16;

#[test]
fn random_instructions_do_what_the_processor_does() {
    if !has_assembler() {
        return;
    }
    let mut rng = Rng::with_seed(86);
    let sequences: Vec<String> = (0..SEQUENCES).map(|number| sequence(number, &mut rng)).collect();
    let file = format!(
        ".globl _start\n_start: leaq scratch(%rip), %r15\nleaq records(%rip), %r12\nmovq $1, %r14\n{}\
         movq $1, %rax; movq $1, %rdi; leaq records(%rip), %rsi; movq ${bytes}, %rdx; syscall\n\
         movq $60, %rax; movq $0, %rdi; syscall\n\
         .bss\nscratch: .zero {}\nrecords: .zero {bytes}\n",
        sequences.concat(),
        8 * SCRATCH,
        bytes = SEQUENCES * RECORD,
    );
    let folder = Folder::with("random.s", file);
    let run = |program: &str, arguments: &[&str]| {
        let done =
            Command::new(program).args(arguments).current_dir(folder.path("")).output().unwrap();
        assert!(done.status.success(), "{program}: {}", String::from_utf8_lossy(&done.stderr));
        done.stdout
    };
    run("cc", &["-nostdlib", "-static", "random.s", "-o", "random"]);
    let real = run(folder.path("random").to_str().unwrap(), &[]);
    let simulated = run(env!("CARGO_BIN_EXE_rungs"), &["run", "random.s"]);

    assert_eq!([real.len(), simulated.len()], [SEQUENCES * RECORD; 2]);
    for (sequence, (real, simulated)) in
        sequences.iter().zip(real.chunks(RECORD).zip(simulated.chunks(RECORD)))
    {
        assert_eq!(simulated, real, "\n{sequence}");
    }
}

#[test]
fn what_is_refused_is_what_the_assembler_refuses() {
    if !has_assembler() {
        return;
    }
    let mut rng = Rng::with_seed(64);
    let instructions: Vec<Instruction> = (0..4000).map(|_| any_instruction(&mut rng)).collect();
    let folder =
        Folder::with("any.s", instructions.iter().map(|it| format!("{it}\n")).collect::<String>());
    let done =
        Command::new("cc").args(["-c", "any.s"]).current_dir(folder.path("")).output().unwrap();
    let complaints = String::from_utf8_lossy(&done.stderr);
    let lines = complaints
        .lines()
        .filter_map(|line| line.strip_prefix("any.s:")?.split(':').next()?.parse().ok());
    let lines: std::collections::HashSet<usize> = lines.collect();
    for (line, instruction) in (1..).zip(instructions) {
        assert_eq!(instruction.check_encodable().is_err(), lines.contains(&line), "{instruction}");
    }
}

fn has_assembler() -> bool {
    let is_host = cfg!(all(target_arch = "x86_64", target_os = "linux"));
    let has = is_host && Command::new("cc").arg("--version").output().is_ok();
    if !has {
        // Unlike `eprintln!`, this is shown though the test passes.
        let note = b"skipped: comparing x86 with the real thing needs x86-64 Linux and `cc`\n";
        std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    }
    has
}

/// Code that sets all that it may use, runs some instructions, and records the outcome.
fn sequence(label: usize, rng: &mut Rng) -> String {
    let mut lines = Vec::new();
    for word in 0..SCRATCH {
        lines.push(format!("movq ${}, %rax; movq %rax, {}(%r15)", number(rng), 8 * word));
    }
    lines.extend(FREE.map(|register| format!("movq ${}, %{register}", number(rng))));
    lines.push("cmpq %rax, %rbx".to_owned());
    let mut defined = "ZSOC".to_owned();
    for _ in 0..rng.usize(1..=LONGEST) {
        let mut candidates = std::iter::repeat_with(|| any_instruction(rng));
        let instruction = candidates.find(|it| can_run(*it, &defined)).unwrap();
        lines.push(with_its_setting(instruction, rng));
        defined = defined_after(instruction, &defined);
    }
    for (byte, condition) in
        Condition::ALL.into_iter().enumerate().filter(|(_, it)| decides(&defined, *it))
    {
        lines.push(match rng.bool() {
            true => format!("set{condition} {byte}(%r12)"),
            false => {
                format!("j{condition} l{label}.{byte}; movb $2, {byte}(%r12); l{label}.{byte}:")
            }
        });
    }
    let words = FREE.map(Operand::from).into_iter();
    let words = words.chain((0..SCRATCH).map(|word| Operand::at(8 * word as i64, R15)));
    lines.extend(words.zip(2..).map(|(word, at)| format!("pushq {word}; popq {}(%r12)", 8 * at)));
    lines.push(format!("addq ${RECORD}, %r12\n"));
    lines.join("\n")
}

/// The stack must stay level, and a division must not fault.
fn with_its_setting(instruction: Instruction, rng: &mut Rng) -> String {
    match instruction {
        // The two sides have their memory at different addresses.
        Instruction::Binary(BinaryOp::Lea, ..) => {
            format!("movq %rsi, %r15; {instruction}; leaq scratch(%rip), %r15")
        }
        Instruction::Push(_) => format!("{instruction}; popq %rbx"),
        Instruction::Pop(_) => format!("pushq %rbx; {instruction}"),
        Instruction::Unary(op @ (UnaryOp::Idiv | UnaryOp::Div), size, divisor) => {
            let sign = if rng.bool() { -1 } else { 1 };
            let value = sign * (4 + (rng.i64(0..1 << 30) >> rng.u32(..30)));
            let high = match (op, size) {
                (UnaryOp::Div, _) => "movq $3, %rdx",
                (_, Size::Quad) => "cqto",
                _ => "cltd",
            };
            format!(
                "{}; {high}; {instruction}",
                Instruction::Binary(BinaryOp::Mov, size, value.into(), divisor)
            )
        }
        _ => instruction.to_string(),
    }
}

fn can_run(instruction: Instruction, defined: &str) -> bool {
    instruction.check_encodable().is_ok()
        && match instruction {
            Instruction::Set(condition, _) | Instruction::MoveIf(condition, ..) => {
                decides(defined, condition)
            }
            Instruction::Unary(UnaryOp::Idiv | UnaryOp::Div, _, divisor) => divisor != Rdx.into(),
            _ => true,
        }
}

/// Which flags the processor's manual defines after an instruction.
fn defined_after(instruction: Instruction, before: &str) -> String {
    use Instruction::{Binary, MultiplyBy, Unary};
    let keeping = |after: &str| before.chars().filter(|&flag| after.contains(flag)).collect();
    match instruction {
        Binary(BinaryOp::Imul, ..) | MultiplyBy(..) | Unary(UnaryOp::Imul | UnaryOp::Mul, ..) => {
            "OC".into()
        }
        Unary(UnaryOp::Idiv | UnaryOp::Div, ..) => String::new(),
        Unary(UnaryOp::Inc | UnaryOp::Dec, ..) => keeping("C") + "ZSO",
        Binary(op, size, Operand::Immediate(count), _) if op.is_shift() => {
            match count as u32 % size.bits().max(32) {
                0 => before.into(),
                1 => "ZSOC".into(),
                count if count < size.bits() => "ZSC".into(),
                _ => "ZS".into(),
            }
        }
        Binary(op, ..) if op.is_shift() => keeping("ZS"),
        Binary(BinaryOp::Mov | BinaryOp::Lea | BinaryOp::Xchg, ..) | Unary(UnaryOp::Not, ..) => {
            before.into()
        }
        Binary(..) | Unary(..) => "ZSOC".into(),
        _ => before.into(),
    }
}

fn decides(defined: &str, condition: Condition) -> bool {
    let needs = ["Z", "SO", "ZSO", "C", "CZ", "S", "O"][condition as usize / 2];
    needs.chars().all(|flag| defined.contains(flag))
}

/// It may well be one that cannot be encoded.
fn any_instruction(rng: &mut Rng) -> Instruction {
    use {BinaryOp::*, Size::*, UnaryOp as U};
    let size = pick(&[Quad, Quad, Quad, Long, Long, Word, Byte], rng);
    let (wide, narrow) = (size.max(Long), pick(&[Byte, Word, Long], rng));
    let (from, to, condition) =
        (operand(size, rng), operand(size, rng), pick(&Condition::ALL, rng));
    match rng.u32(..20) {
        0..9 => Instruction::Binary(
            pick(&[Mov, Lea, Xchg, Add, Sub, Imul, And, Or, Xor, Cmp, Test], rng),
            size,
            from,
            to,
        ),
        9..11 => {
            let count = pick(
                &[0.into(), 1.into(), rng.i64(..).rem_euclid(80).into(), Rcx.into(), Rbx.into()],
                rng,
            );
            Instruction::Binary(pick(&[Sal, Sar, Shr], rng), size, count, to)
        }
        11 => Instruction::Unary(pick(&[U::Neg, U::Not, U::Inc, U::Dec], rng), size, to),
        12 if !from.is_immediate() => {
            Instruction::Unary(pick(&[U::Imul, U::Mul, U::Idiv, U::Div], rng), wide, from)
        }
        13 => Instruction::MultiplyBy(wide, number(rng) as i32 as i64, from, to),
        14 => Instruction::ZeroExtend(narrow, size, from, to),
        15 => Instruction::SignExtend(narrow, size, from, to),
        16 => Instruction::Set(condition, to),
        17 => Instruction::MoveIf(condition, size, from, to),
        18 => pick(&[Instruction::Push(from), Instruction::Pop(to)], rng),
        _ => Instruction::Plain(pick(&[PlainOp::Cqto, PlainOp::Cltd, PlainOp::Cltq], rng)),
    }
}

/// Assemblers differ on an immediate that is too wide for less than 64 bits, so there is none.
fn operand(size: Size, rng: &mut Rng) -> Operand {
    let index = rng.bool().then(|| (R14, pick(&[1, 2, 4, 8], rng)));
    let displacement = pick(&[0, 8, 16, rng.i64(0..16)], rng);
    let spare = 64 - size.bits();
    match rng.u32(..4) {
        0 => (number(rng) << spare >> spare).into(),
        1 => {
            Operand::Memory(Address { label: None, displacement, base: Base::Register(R15), index })
        }
        _ => pick(&FREE, rng).into(),
    }
}

/// Most are at the edge of some size, where the flags are of interest.
fn number(rng: &mut Rng) -> i64 {
    let edge = 1_i64 << pick(&[0, 7, 8, 15, 16, 31, 32, 63], rng);
    let near = edge.wrapping_add(rng.i64(-1..=1));
    pick(&[near, near.wrapping_neg(), rng.i64(-9..9), rng.i64(..)], rng)
}

fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())]
}
