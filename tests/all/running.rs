//! What a run says and keeps when it does not end well.

use crate::support::{Folder, rungs};

#[test]
fn a_memory_trap_says_which_address() {
    for (file, text, told) in [
        ("a.tm", "0: LDC 1,1500(0)\n1: ST 1,2(1)", "address 1502: the words go from 0 to 1023"),
        ("a.tm", "0: LD 1,1024(0)", "`--memory WORDS`"),
        ("a.tm", "0: LD 1,-2(7)", "it is -2 plus register 7, which holds 1"),
        ("a.am", "LOAD(0,5);", "no cell p.8: p has 3 cells"),
        ("a.am", "LIT(-9); LOADI(0,1);", "no cell p.-5"),
        ("a.am", "LIT(1); ADD;", "the data stack is empty"),
        ("a.pm", "PUSH 20000\nLOAD", "address 20000 is outside the stack"),
        ("a.pm", "PUSH 1\nPUSH 7\nSTORE", "address 1 is outside the stack, which goes from 5"),
        ("a.pm", "POP\nHALT", "more has been popped"),
        ("a.acc", "LOAD,40;", "no data at address 40"),
    ] {
        let ran = rungs("run", file, text, "").expect(3);
        assert!(ran.error() == Some("memory") && ran.stderr.contains(told), "{}", ran.stderr);
    }
    let stepped = rungs("debug", "a.tm", "0: LD 1,1024(0)", "continue").stderr;
    assert!(stepped.contains("address 1024"), "{stepped}");
}

#[test]
fn on_um_it_names_the_array_and_the_offset() {
    let set = |register: u32, value: u32| 13 << 28 | register << 25 | value;
    let operate = |operator: u32, a: u32, b: u32, c: u32| operator << 28 | a << 6 | b << 3 | c;
    let (index, amend, alloc, abandon) = (1, 2, 8, 9);
    for (last, told) in [
        (operate(index, 0, 1, 2), "array 1 is not allocated, so it has no offset 4"),
        (operate(abandon, 0, 0, 1), "ids are the machine's choice"),
        (operate(amend, 3, 2, 0), "offset 4 is outside array 9, whose size is 4"),
        (operate(abandon, 0, 0, 0), "array 0 is the program"),
    ] {
        let file = [set(1, 1), set(2, 4), operate(alloc, 0, 3, 2), last].map(u32::to_be_bytes);
        let said = rungs("run", "a.um", file.as_flattened(), "").expect(3).stderr;
        assert!(said.contains(told), "{said}");
    }
}

#[test]
fn a_flag_that_can_have_no_effect_gets_a_warning() {
    let folder = Folder::with("a.tny", "write 1");
    folder.rungs("build a.tny", "").expect(0);
    for (command, flag) in [
        ("run a.tny --target am --memory 5000", "--memory"),
        ("build a.tny --target pm --memory 5000", "--memory"),
        ("run a.tny --stop-after flatten --memory 5000", "--memory"),
        ("run a.tny --memory 10", "--memory"),
        ("check a.tny --engine native", "--engine"),
        ("run a.tm -O", "-O"),
        ("run a.tm --time-passes", "--time-passes"),
        ("run a.tny --timeout 3", "--timeout"),
        ("build a.tny --target um --trace-code", "--trace-code"),
        ("build a.tny --dump-after=parse --trace-code", "--trace-code"),
    ] {
        let said = folder.rungs(command, "").expect(0).stderr;
        assert!(said.starts_with(&format!("warning[usage]: `{flag}` has no effect")), "{said}");
    }
    for command in [
        "run a.tm --memory 5000",
        "run a.tny --stop-after select --memory 5000",
        "check a.tny --target all --memory 5000 --engine interpret",
        "run a.tny --timeout 30 --insert-after parse=cat",
    ] {
        assert_eq!(folder.rungs(command, "").expect(0).stderr, "", "{command}");
    }
}

#[test]
fn among_all_targets_an_unknown_pass_names_the_one_that_lacks_it() {
    let folder = Folder::with("a.tny", "write 1");
    folder.write("a.out", "1\n");
    for subcommand in ["check a.tny", "fuzz --lang tiny", "test ."] {
        for flag in ["--stop-after static-links", "--insert-after static-links=cat"] {
            let said =
                folder.rungs(&format!("{subcommand} --target all {flag}"), "").expect(2).stderr;
            assert!(said.contains("for pm, this chain has no pass `static-links`"), "{said}");
        }
    }
    let said = folder.rungs("check a.tny --target all --dump-after=expand-macros", "").stderr;
    assert!(said.contains("for tm, this chain has no pass"), "{said}");
}

#[test]
fn um_assembly_is_called_so() {
    assert!(rungs("run", "a.ums", "r1 := 0", "").expect(2).stderr.contains("is UM assembly"));
}
