//! The machine x86: its files, its runtime and its calling convention.

use expect_test::expect;
use rungs::machines::x86::{Program, WORD};
use rungs::{Io, Ir, Settings, Source, Stop, Trap, execute};

use crate::support::{Folder, Ran, refusal, rungs};

/// A `main` with an aligned frame of two words around `body`.
fn main(body: &str) -> String {
    format!("main: pushq %rbp; movq %rsp, %rbp; subq $16, %rsp\n{body}\nleave; retq\n")
}

fn run(text: &str) -> Ran {
    rungs("run", "a.s", text, "20 22")
}

/// The headlines of the errors and warnings.
fn messages(stderr: &str) -> Vec<&str> {
    stderr.lines().filter_map(|line| Some(line.split_once("]: ")?.1)).collect()
}

/// Runs a draft as a chain would, and gives its output and how it ends.
fn strictly(text: &str, max_memory: usize) -> (String, Stop, Option<String>) {
    let mut settings = Settings::new(WORD);
    settings.max_memory = max_memory;
    let program = Program::read_draft(&Source::new("", text)).unwrap();
    let (mut machine, mut output) = (program.start_draft(&settings).unwrap(), Vec::new());
    let run = execute(&mut *machine, &mut Io::new(&mut &b"20 22"[..], &mut output), u64::MAX, None);
    (String::from_utf8(output).unwrap(), run.stop, machine.misstep())
}

const HEAP: &str = "pushq %r15; pushq %r15; movq $64, %rdi; movq $32, %rsi; callq initialize; movq rootstack_begin(%rip), %r15";
/// Leaves a tuple of one field, 42, in `%r11`.
const TUPLE: &str =
    "movq free_ptr(%rip), %r11; addq $16, free_ptr(%rip); movq $3, (%r11); movq $42, 8(%r11)";
const COLLECT: &str = "leaq 8(%r15), %rdi; movq $16, %rsi; callq collect";

fn with_heap(body: &str) -> String {
    main(&format!("{HEAP}\n{TUPLE}\n{body}\npopq %r15"))
}

#[test]
fn the_result_of_main_is_printed_unless_the_program_prints() {
    let sum = "callq read_int; movq %rax, -8(%rbp); callq read_int; addq -8(%rbp), %rax";
    let ran = run(&main(sum)).expect(0);
    assert_eq!((&*ran.stdout, &*ran.stderr), ("42\n", ""));
    let printing =
        format!("{sum}; movq %rax, %rdi; callq print_int; movq $0, %rdi; callq print_bool");
    assert_eq!(run(&main(&printing)).stdout, "42#f");
}

#[test]
fn a_file_for_macos_has_underscores_and_its_start_is_only_a_block() {
    let text = "_start: callq _read_int; jmp _end\n.globl _main\n_main: pushq %rbp; jmp _start\n_end: popq %rbp; retq";
    assert_eq!(run(text).expect(0).stdout, "20\n");
}

#[test]
fn a_file_is_taken_however_it_was_saved_and_spelt() {
    let text = "/* é\n */ main:\tMOV\u{a0}$0x20 , %EAX # ü\n addq $012, %rax; shl %rax; sar $1, %rax\n ret\n";
    let utf16: Vec<u8> = format!("\u{feff}{}", text.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [utf16, format!("{}\u{1a}", text.replace('\n', "\r")).into()] {
        assert_eq!(rungs("run", "A.X86", bytes, "").expect(0).stdout, "42\n");
    }
}

#[test]
fn what_the_assembler_refuses_is_refused_at_its_place() {
    let lines = [
        "movq free_ptr(%rip), -8(%rbp)",
        "movq $4294967296, 8(%r11)",
        "cmpq %rax, $1",
        "imulq %rax, -8(%rbp)",
        "sete %rax",
        "salq %rbx, %rax",
        "movq 0(%rax,%rsp), %rax",
        "movq $09, %rax",
        "jmp is-even?",
        "is-even: retq",
        "je *%rax",
        "jmpq main",
        "callq read_itn",
        "main: retq",
        "movq %rax",
        "mvoq %rax, %rbx",
        ".align 3",
        ".bss; .zero 9999999999",
    ];
    let report = |line| {
        let stderr = refusal("a.s", format!("main: retq\n{line}\n"));
        assert!(stderr.contains("a.s:2:"), "{stderr}");
        format!("{}\n", messages(&stderr)[0])
    };
    expect![[r#"
        `movq free_ptr(%rip), -8(%rbp)` cannot be encoded: only one operand may be in memory
        `movq $4294967296, 8(%r11)` cannot be encoded: an immediate has only 32 bits, with a sign
        `cmpq %rax, $1` cannot be encoded: its second operand cannot be an immediate
        `imulq %rax, -8(%rbp)` cannot be encoded: its destination must be a register
        `%rax` has 64 bits, but this operand needs 8
        `%rbx` has 64 bits, but this operand needs 8
        `movq 0(%rax,%rsp,1), %rax` cannot be encoded: `%rsp` cannot be an index
        expected a number, found `09`
        `is-even?` cannot be a label
        `is-even` cannot be a label
        a conditional jump can only go to a label
        `jmpq` takes no label
        there is no label `read_itn`
        the label `main` stands twice
        `movq` takes two operands, but has 1
        expected an instruction, found `mvoq`
        expected a power of two, found `3`
        the data take more room than 32-bit addresses reach
    "#]]
    .assert_eq(&lines.map(report).concat());
}

#[test]
fn a_trap_says_what_went_wrong() {
    let bodies = [
        "movq $0, %rax; movq 8(%rax), %rax",
        "movq $1, text(%rip); .section .rodata; text: .quad 0; .text",
        "movq $42, %rax; callq *%rax",
        "movq $1, %rax; cqto; movq $0, %rcx; idivq %rcx",
        "movq $1, %rdx; movq $0, %rax; movq $1, %rcx; idivq %rcx",
        "movq $57, %rax; syscall",
        "movq $255, %rdi; callq exit",
        "again: subq $1048576, %rsp; pushq $0; jmp again",
    ];
    let report = |body| {
        let stderr = run(&main(body)).expect(3).stderr;
        assert!(stderr.contains("a.s:2:"), "{stderr}");
        format!("{}\n", stderr.lines().next().unwrap())
    };
    expect![[r#"
        error[memory]: there is no data at address 0x8, as if a small number were taken for a pointer
        error[memory]: the data at address 0x20000000 cannot be written
        error[instruction]: there is no instruction at address 0x2a
        error[divide]: division by zero
        error[divide]: the quotient does not fit in its register
        error[instruction]: there is no system call 57 here, only Linux's read (0), write (1), mmap (9), munmap (11) and exit (60)
        error[exit]: the program exits with status 255
        error[stack]: the stack is full; does the recursion end?
    "#]].assert_eq(&bodies.map(report).concat());
}

#[test]
fn a_breach_is_a_warning_in_a_file_and_the_end_of_a_run_in_a_chain() {
    let twice = |body: &str| format!("{body}; {body}; movq $42, %rax");
    let programs = [
        main(&twice("pushq $0; callq read_int; popq %rax")),
        main("movq $42, %r15; movq %r15, %rax"),
        main(&twice("callq f")) + "f: movq %rsp, %rbx; retq",
        main("movq $22, %rcx; callq read_int; addq %rcx, %rax"),
        main("movq $22, -32(%rbp); callq read_int; addq -32(%rbp), %rax"),
        main(&twice("cmpq $0, -8(%rbp)")),
        main("cmpq %rsp, %rsp; callq read_int; sete %al; movq $42, %rax"),
        with_heap(&format!("{COLLECT}; movq $42, %rax")),
        with_heap(&format!(
            "movq %r11, (%r15); movq %r11, -8(%rbp); {COLLECT}; movq -8(%rbp), %rax; movq 8(%rax), %rax"
        )),
        with_heap("movq $42, 32(%r11); movq 32(%r11), %rax"),
    ];
    let report = |program: String| {
        let ran = run(&program).expect(0);
        assert_eq!(ran.stdout, "42\n", "{program}");
        let (_, stop, misstep) = strictly(&program, 1 << 20);
        assert_eq!(
            (stop, misstep.as_deref()),
            (Stop::Stuck, messages(&ran.stderr).first().copied())
        );
        messages(&ran.stderr).join("; ") + "\n"
    };
    expect![[r#"
        %rsp is not a multiple of 16 at the call of `read_int`
        `main` returns without restoring %r15
        `f` returns without restoring %rbx; `main` returns without restoring %rbx
        `addq %rcx, %rax` uses what %rcx held across a call, which may spoil it
        `addq -32(%rbp), %rax` uses a word that lay below %rsp during a call
        `cmpq $0, -8(%rbp)` uses a word that was never set
        `sete %al` tests flags that have no defined value
        the collector finds that slot 0 of the root stack was never set
        `movq 8(%rax), %rax` uses a stale pointer: it was not a root when the collector moved its object
        `movq $42, 32(%r11)` reaches outside the heap, to address 0x400240000020
    "#]].assert_eq(&programs.map(report).concat());
}

/// Conses a list of 20 ones onto a constant, with garbage in between, and adds it up.
const LIST: &str = "
main: prelude $0, $0
    callq read_int; movq %rax, n; leaq last(%rip), ^list
build: cmpq $0, n; je done
    movq $500, garbage
waste: movq ^list, %rdi; callq cons; decq garbage; jne waste
    movq ^list, %rdi; callq cons; movq %rax, ^list; decq n; jmp build
done: movq ^list, %rdi; movq $0, %rsi; tailjmp sum
cons: prelude $0, $0
    movq %rdi, ^rest; movq free_ptr(%rip), end; addq $24, end; cmpq fromspace_end(%rip), end; jl room
    movq %r15, %rdi; movq $24, %rsi; callq collect
room: movq free_ptr(%rip), %rax; addq $24, free_ptr(%rip)
    movq $261, 0(%rax); movq $1, 8(%rax); movq ^rest, 16(%rax); conclusion
sum: prelude $0, $0
    movq %rdi, ^list; movq %rsi, %rax; cmpq $0, ^list; jne more; conclusion
more: addq 8(^list), %rsi; movq 16(^list), %rdi; tailjmp sum
.data; last: .quad 261, 22, 0";

#[test]
fn a_draft_has_variables_that_are_roots_and_its_garbage_costs_no_memory() {
    assert_eq!(strictly(LIST, 128 << 10), ("42\n".to_owned(), Stop::Halt, None));
    let (_, _, misstep) = strictly(&LIST.replace("^list", "list"), 1 << 20);
    assert!(misstep.unwrap().contains("stale pointer"));
}

#[test]
fn a_draft_reads_back_but_is_not_for_the_assembler() {
    let print =
        |text: &str| Program::read_draft(&Source::new("", text)).unwrap().print().to_string();
    let printed = print(&format!("# a comment\0\n{LIST}\n.ascii \"é\\\"@1:1\""));
    assert_eq!(print(&printed), printed);
    let draft = Program::read_draft(&Source::new("", LIST)).unwrap();
    assert_eq!(draft.verify(WORD).unwrap_err().kind, "invalid");
}

#[test]
fn a_complete_file_has_linux_and_reports_its_own_traps() {
    let echo = r#"
_start: movl $9, %eax; movl $0, %edi; movl $1073741824, %esi; movl $3, %edx; movl $0x22, %r10d; syscall
    leaq 1073741000(%rax), %rsi; xorl %eax, %eax; movl $99, %edx; syscall
    movq %rax, %rdx; movl $1, %eax; movl $1, %edi; syscall
    movl $1, %eax; movl $2, %edi; movl $text, %esi; movl $17, %edx; syscall
    movl $60, %eax; movl $3, %edi; syscall
text: .ascii "error[bounds]: x\n""#;
    let ran = rungs("run --max-memory 64K", "a.s", echo, "hello").expect(3);
    assert_eq!(
        (&*ran.stdout, messages(&ran.stderr)),
        ("hello", vec!["the subscript is outside its array"])
    );
    assert_eq!(strictly(echo, 1 << 20), ("20 22".to_owned(), Trap::Bounds.into(), None));
}

#[test]
fn budgets_end_a_run() {
    rungs("run --max-steps 1000", "a.s", "main: jmp main", "").expect(5);
    rungs("run --max-memory 1M", "a.s", "main: pushq $0; jmp main", "").expect(5);
}

#[test]
fn the_debugger_shows_the_stack_the_roots_and_the_heap() {
    let folder = Folder::with(
        "a.s",
        with_heap(&format!(
            "movq %r11, (%r15); movq %r11, -8(%rbp)\n{COLLECT}\naddq $8, %r15\nnop"
        )),
    );
    let session = folder.rungs("debug a.s", "step 19\nframes\nstate\n").expect(0).stdout;
    expect![[r#"
        at the start of x86-executable
        => 0: pushq %rbp
        (rungs) step 19
        => 19: nop
        (rungs) frames
        #0 main
            8:  return address  the end
            0:                  ?
           -8:                  stale
          -16:                  ?
          -24:                  ?
          -32:                  ?
        heap root stack
           -8:    #1
        heap #1 tuple at 0x400340000000
            8:    42
        (rungs) state
        pc            19
        instruction   nop
        caller-saved
        callee-saved  rsp=0x400447ffffd0 rbp=0x400447fffff0 r15=0x400140000008
        flags         ZF=0 SF=0 OF=0 CF=0
        heap          16 of 32 bytes; collections: 1
        steps taken   19
    "#]]
    .assert_eq(&session);
}
