//! Times one step of x86 against one of tm.
//!
//! `cargo bench -p rungs-machines --features x86`

use std::io::{empty, sink};
use std::time::Instant;

use rungs_framework::{Exhausted, Io, Ir, Settings, execute};
use rungs_machines::{Code, tm, x86};

const STEPS: u64 = 500_000;
const TRIES: usize = 200;

/// A loop as TINY's compiler writes it, with its operands in memory.
const TM: &str = "
    0: LD 6,0(0)
    1: LD 0,1(5)
    2: ST 0,0(6)
    3: LDC 0,1(0)
    4: LD 1,0(6)
    5: ADD 0,1,0
    6: ST 0,1(5)
    7: SUB 0,0,1
    8: JEQ 0,1(7)
    9: LDA 7,-9(7)";

const X86: [(&str, &str); 3] = [
    (
        "a loop over a frame",
        "main: pushq %rbp; movq %rsp, %rbp; subq $16, %rsp; movq $0, -8(%rbp)
         again: movq -8(%rbp), %rax; movq %rax, -16(%rbp); movq $1, %rcx; movq -16(%rbp), %rdx
             addq %rdx, %rcx; movq %rcx, -8(%rbp); cmpq %rdx, %rcx; je main; jmp again",
    ),
    (
        "recursive calls",
        "main: movq $80, %rdi
         fib: pushq %rbp; movq %rsp, %rbp; pushq %rbx; pushq %r12
             movq %rdi, %rbx; movq %rdi, %rax; cmpq $2, %rbx; jl done
             subq $1, %rdi; callq fib; movq %rax, %r12
             movq %rbx, %rdi; subq $2, %rdi; callq fib; addq %r12, %rax
         done: popq %r12; popq %rbx; popq %rbp; retq",
    ),
    (
        "tuples and tags",
        "main: pushq %rbp; movq $0, %rbx
         again: movq free_ptr(%rip), %rax; addq $16, %rax; cmpq fromspace_end(%rip), %rax; jl room
             movq %r15, %rdi; movq $16, %rsi; callq collect
         room: movq free_ptr(%rip), %r11; addq $16, free_ptr(%rip); movq $3, 0(%r11)
             salq $3, %rbx; orq $1, %rbx; movq %rbx, 8(%r11); movq 8(%r11), %rbx; andq $7, %rbx
             cmpq $1, %rbx; sete %al; movzbq %al, %rbx; jmp again",
    ),
];

fn main() {
    let tm = Code::<tm::Instruction>::from_file("", TM.as_bytes()).unwrap();
    for (name, text) in X86 {
        let x86 = x86::Program::read(&rungs_framework::Source::new("", text)).unwrap();
        // The two take turns, and each counts with its quickest run.
        let turns = (0..TRIES).map(|_| (nanoseconds(&tm), nanoseconds(&x86)));
        let (tm, x86) =
            turns.reduce(|one, other| (one.0.min(other.0), one.1.min(other.1))).unwrap();
        println!("{name}: {x86:.2} ns a step, which is {:.2} times tm's {tm:.2}", x86 / tm);
    }
}

/// The time of one step in a short run.
fn nanoseconds(program: &dyn Ir) -> f64 {
    let mut machine = program.start(&Settings::new(x86::WORD)).unwrap();
    let start = Instant::now();
    let run = execute(&mut *machine, &mut Io::new(&mut empty(), &mut sink()), STEPS, None);
    assert_eq!(run.stop, Exhausted::Steps.into());
    start.elapsed().as_nanos() as f64 / STEPS as f64
}
