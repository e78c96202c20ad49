//! The language S-UM, the machine um, and the target that joins them.

use std::fs;

use expect_test::expect;
use rungs::machines::um::{Instruction, Simulator};
use rungs::machines::{Code, Instruction as _};
use rungs::{Io, Ir, Machine, Settings, Source, Stop};

use crate::support::{Folder, Ran, refusal, repository, rungs};

/// Runs a program on um, once every rung has been seen to agree.
#[track_caller]
fn checked(file: &str, text: &str, input: &str) -> Ran {
    rungs("check", file, text, input).expect(0);
    rungs("run", file, text, input)
}

#[track_caller]
fn sum(text: &str, input: &str) -> String {
    checked("a.sum", text, input).expect(0).stdout
}

/// A dump of the program after `pass`, on its way to um.
fn dump(pass: &str, body: &str) -> String {
    format!("rungs-ir 1 language=sum target=um chain=plain pass={pass} source=\"a.sum\"\n{body}")
}

/// Checks and runs the shared source language, which can say more than S-UM.
#[track_caller]
fn shared(body: &str, input: &str) -> Ran {
    checked("a.ir", &dump("parse", body), input)
}

fn settings() -> Settings {
    Settings::new(Instruction::WORD)
}

fn machine(flags: &str, code: &str) -> Ran {
    rungs(&format!("run {flags}"), "a.ir", dump("backpatch", code), "")
}

mod language {
    use super::*;

    #[test]
    fn operators_bind_from_products_down_to_or() {
        let program = r#"print 5 + 10 * 6; print " "; print 64 / 4 / 2; print " ";
            print 3 < 2 < 1; print NOT 1 + 1 = 3; print NOT 0 AND 0; print 1 OR 1 AND 0"#;
        assert_eq!(sum(program, ""), "65 8 1101");
    }

    #[test]
    fn truth_values_are_numbers_and_numbers_are_truth_values() {
        assert_eq!(sum("print 60 + (2 AND 4) + NOT 7 if 2 then { print 0 }", ""), "610");
    }

    #[test]
    fn both_sides_of_or_are_evaluated() {
        assert_eq!(checked("a.sum", "print 1 OR 1 / 0", "").error(), Some("divide"));
    }

    #[test]
    fn integers_are_unsigned() {
        let program = r#"scan m print m / 2 print " " print m > 5 print 5 > m print m + 1"#;
        assert_eq!(sum(program, "4294967295"), "2147483647 100");
    }

    #[test]
    fn a_let_that_was_skipped_leaves_zero() {
        assert_eq!(sum("if 0 then { let x = 7 } print x let y = 1 let y print y", ""), "00");
    }

    #[test]
    fn each_call_has_its_own_locals_which_start_at_zero() {
        let program = "let n procedure p { if 0 then { let z } print z let z = 9
            let mine = n let n = n + 1 if n < 3 then { p() } print mine } p()";
        assert_eq!(sum(program, ""), "000210");
    }

    #[test]
    fn procedures_nest_and_may_be_called_before_they_are_declared() {
        let program = "let n = 1 a()
            procedure a { let x = n procedure show { print x } b() show() }
            procedure b { let n = n + 1 if n < 4 then { a() } }";
        assert_eq!(sum(program, ""), "321");
    }

    #[test]
    fn a_variable_and_a_procedure_may_share_a_name() {
        assert_eq!(
            sum("let p = 1 procedure p { let q = p + 1 q() print q } procedure q { } p()", ""),
            "2"
        );
    }

    #[test]
    fn a_name_cannot_be_used_before_its_let_or_outside_its_procedure() {
        for program in ["print x let x", "let x = x + 1", "procedure p { let x } print x"] {
            assert!(refusal("a.sum", program).contains("`x` is not declared"), "{program}");
        }
    }

    #[test]
    fn text_is_utf8_with_five_escapes() {
        assert_eq!(sum(r#"/* a */ print "€ // \n\r\t\"\\" // b"#, ""), "€ // \n\r\t\"\\");
        assert!(refusal("a.sum", r#"print "é\q""#).contains("a.sum:1:9"));
    }

    #[test]
    fn common_mistakes_get_advice() {
        for (program, advice) in [
            ("print 70 - 5", "no subtraction"),
            ("let s = \"hi\"", "only be printed"),
            ("x = 1", "`let x = …`"),
            ("while x { }", "no loops"),
            ("if 1 and 2 then { }", "in capitals"),
            ("print 1 /* oops", "never closed"),
        ] {
            assert!(refusal("a.sum", program).contains(advice), "{program}");
        }
    }

    #[test]
    fn the_textbook_reads_and_writes_bytes_except_for_bare_literals() {
        let program = "print 65 print (65) print 300 + 21 scan x print x scan x print x / 40000000";
        assert_eq!(rungs("run --textbook", "a.sum", program, " ").expect(0).stdout, "65AA k");
    }
}

mod target {
    use super::*;

    const EDGES: [i32; 10] =
        [0, 1, -1, 7, -7, 1 << 25, -(1 << 25) - 1, 1 << 30, i32::MAX, i32::MIN];

    #[test]
    fn every_operator_is_right_at_the_edges_of_the_word() {
        type Operator = (&'static str, fn(i32, i32) -> Option<i32>);
        let operators: [Operator; 13] = [
            ("a + b", |a, b| Some(a.wrapping_add(b))),
            ("a - b", |a, b| Some(a.wrapping_sub(b))),
            ("a * -b", |a, b| Some(a.wrapping_mul(b).wrapping_neg())),
            ("a / b", |a, b| (b != 0).then(|| a.wrapping_div(b))),
            ("a udiv b", |a, b| (a as u32).checked_div(b as u32).map(|q| q as i32)),
            ("if a = b then 1 else 0 end", |a, b| Some((a == b).into())),
            ("if a <> b then 1 else 0 end", |a, b| Some((a != b).into())),
            ("if a < b then 1 else 0 end", |a, b| Some((a < b).into())),
            ("if a <= b then 1 else 0 end", |a, b| Some((a <= b).into())),
            ("if a > b then a else b end", |a, b| Some(a.max(b))),
            ("if a >= b then b else a end", |a, b| Some(a.min(b))),
            ("if a below b then 1 else 0 end", |a, b| Some(((a as u32) < b as u32).into())),
            ("if a above b then 1 else 0 end", |a, b| Some((a as u32 > b as u32).into())),
        ];
        let (mut program, mut wanted) = (String::new(), String::new());
        for (a, b) in EDGES.into_iter().flat_map(|a| EDGES.map(|b| (a, b))) {
            program += &format!("a := {a}\nb := {b}\n");
            for (text, value) in operators.iter().filter_map(|(text, f)| Some((text, f(a, b)?))) {
                program += &format!("write {text}\n");
                wanted += &format!("{value}\n");
            }
        }
        let program = format!("begin var a: integer var b: integer\n{program}end");
        assert_eq!(shared(&program, "").expect(0).stdout, wanted);
    }

    #[test]
    fn numbers_are_read_as_on_every_other_rung() {
        for (how, input, wanted) in [
            ("read", " \t\x0b\x0c\r\n-12\r\n", Some("-12\n")),
            ("read", "+4294967297", Some("1\n")),
            ("read_unsigned", "-00", Some("0\n")),
            ("read_unsigned", "-4294967296", None),
            ("read", "", None),
            ("read", "- 1", None),
            ("read", "1-", None),
            ("read", "9:", None),
            ("read", "\x0e1", None),
        ] {
            let ran = shared(&format!("begin var x: integer {how} x write x end"), input);
            assert_eq!(ran.error(), wanted.is_none().then_some("input"), "{input:?}");
            assert_eq!(ran.stdout, wanted.unwrap_or_default());
        }
    }

    #[test]
    fn the_space_after_a_number_is_the_next_byte() {
        let program =
            "begin var x: integer read x loop read_byte x write x exit when x < 0 end end";
        assert_eq!(shared(program, "7 A").stdout, "32\n65\n-1\n");
        assert_eq!(shared(program, "7").stdout, "-1\n");
    }

    #[test]
    fn nested_routines_and_arrays_work() {
        for name in ["frames", "arrays"] {
            let side = |extension: &str| {
                fs::read_to_string(repository(&format!("tests/all/programs/{name}.{extension}")))
            };
            let ran = shared(&side("rung").unwrap(), &side("in").unwrap_or_default());
            assert_eq!(ran.stdout, side("out").unwrap());
        }
    }

    #[test]
    fn a_built_file_keeps_the_kind_of_each_trap() {
        for (kind, body) in [
            ("divide", "write 1 / 0"),
            ("output", "put_byte 256"),
            ("input", "var x: integer read x"),
            ("bounds", "var a[1..3]: integer a[0] := 1"),
            ("stack", "routine p() begin call p() end call p()"),
            ("undefined", "routine f(): integer begin end write call f()"),
        ] {
            let folder = Folder::with("a.ir", dump("parse", &format!("begin {body} end")));
            folder.rungs("build a.ir", "").expect(0);
            assert_eq!(folder.rungs("run a.um", "").expect(3).error(), Some(kind));
        }
    }

    #[test]
    fn a_trap_in_a_runtime_routine_points_at_the_source() {
        for pass in ["select", "link", "backpatch"] {
            let ran = rungs(
                &format!("run --stop-after {pass}"),
                "a.sum",
                "print 1\nscan x\nprint x",
                "?",
            );
            assert!(ran.expect(3).stderr.contains("a.sum:2:1"), "{pass}");
        }
    }

    #[test]
    fn the_code_works_whatever_id_its_array_gets() {
        let text =
            "let n = 5 procedure p { let m = n let n = n / 2 if n then { p() } print m } p()";
        let folder = Folder::with("a.sum", text);
        folder.rungs("build a.sum", "").expect(0);
        let code = Code::from_file("a.um", &fs::read(folder.path("a.um")).unwrap()).unwrap();
        let mut um = Simulator::load(&code, &settings()).unwrap();
        for _ in 0..40 {
            um.memory.allocate(0).unwrap();
        }
        let mut output = Vec::new();
        let run = um.run(&mut Io::new(&mut &b""[..], &mut output), 10_000);
        assert_eq!((run.stop, &output[..]), (Stop::Halt, &b"125"[..]));
    }

    #[test]
    fn a_dump_shows_the_operators_by_name() {
        let ran = rungs("build --dump-after=backpatch", "a.sum", "let x = 7 / 2", "");
        expect![[r#"
            rungs-ir 1 language=sum target=um chain=plain pass=backpatch source="a.sum"
                0:  ortho   r3, 5
                1:  alloc   r6, r3
                2:  ortho   r1, 7                           @1:9
                3:  ortho   r2, 2                           @1:9
                4:  div     r1, r1, r2                      @1:9
                5:  ortho   r3, 4                           @1:1
                6:  amend   r6, r3, r1                      @1:1
                7:  halt                                    @1:1
        "#]]
        .assert_eq(&ran.stdout);
    }
}

mod machine {
    use super::*;

    #[test]
    fn every_failure_in_the_specification_is_a_trap() {
        for (kind, code) in [
            ("instruction", "word 3758096384"),
            ("instruction", "add r0, r0, r0"),
            ("instruction", "ortho r1, 9; load r0, r1"),
            ("memory", "ortho r1, 1; index r0, r1, r0"),
            ("memory", "ortho r1, 2; alloc r2, r1; amend r2, r1, r0"),
            ("memory", "ortho r1, 2; alloc r2, r1; abandon r2; index r0, r2, r0"),
            ("memory", "abandon r0"),
            ("memory", "alloc r1, r0; abandon r1; abandon r1"),
            ("memory", "alloc r1, r0; abandon r1; load r1, r0"),
            ("divide", "div r0, r0, r0"),
            ("output", "ortho r1, 256; output r1"),
        ] {
            assert_eq!(machine("", code).expect(3).error(), Some(kind), "{code}");
        }
    }

    #[test]
    fn arrays_of_any_size_start_as_zero_stay_apart_and_die_once() {
        let mut um = Simulator::load(&Code::from_file("a.um", &[]).unwrap(), &settings()).unwrap();
        let (memory, mut live) = (&mut um.memory, Vec::new());
        for round in 1..2000 {
            let size = round * 7 % 41;
            let id = memory.allocate(size).unwrap();
            for offset in 0..size {
                assert_eq!(std::mem::replace(memory.word(id, offset).unwrap(), round), 0);
            }
            assert!(id != 0 && memory.word(id, size).is_err() && memory.word(id, !0).is_err());
            live.push((id, size, round));
            if live.len() > 50 {
                let (id, size, round) = live.swap_remove(round as usize * 13 % 50);
                assert!((0..size).all(|offset| *memory.word(id, offset).unwrap() == round));
                memory.abandon(id).unwrap();
                assert!(memory.word(id, 0).is_err() && memory.abandon(id).is_err());
            }
        }
    }

    #[test]
    fn a_program_can_amend_its_next_instruction() {
        let code = "ortho r1, 65; ortho r2, 7; index r2, r0, r2; ortho r3, 5; amend r0, r3, r2
            5: halt; halt; output r1";
        assert_eq!(machine("", code).expect(0).stdout, "A");
    }

    #[test]
    fn a_loaded_program_is_a_copy() {
        // The new program abandons the array that it came from, and then halts.
        let code = "ortho r1, 2; alloc r2, r1
            ortho r3, 10; index r3, r0, r3; amend r2, r0, r3
            ortho r3, 11; index r3, r0, r3; ortho r1, 1; amend r2, r1, r3
            load r2, r0
            10: abandon r2; halt";
        machine("", code).expect(0);
    }

    #[test]
    fn the_budgets_hold() {
        assert!(
            machine("--max-steps 9 --stats", "load r0, r0").expect(5).stderr.contains("steps: 9")
        );
        machine("", "nand r1, r0, r0; alloc r1, r1").expect(5);
        machine("--max-memory 100000", "alloc r1, r0; load r0, r0").expect(5);
        let freeing = "ortho r1, 9999; alloc r2, r1; abandon r2; load r0, r0";
        let ran = machine("--max-memory 100000 --max-steps 1000", freeing);
        assert!(ran.stderr.contains("the steps ran out"));
    }

    #[test]
    fn a_file_is_whole_words_with_the_highest_byte_first() {
        let file = [0xd2, 0, 0, b'A', 0xaf, 0xff, 0xff, 0xf9, 0x70, 0, 0, 0];
        assert_eq!(rungs("run", "a.UMZ", file, "").expect(0).stdout, "A");
        assert!(refusal("a.um", &file[..11]).contains("11 bytes"));
    }

    #[test]
    fn any_word_reads_back_from_its_text() {
        let scattered = (0..4000).map(|n: u32| n.wrapping_mul(0x9e37_79b9));
        let plain = scattered.clone().map(|word| word & 0xf000_01ff);
        let words = scattered.chain(plain).chain(0x7072_7500..0x7072_7510);
        let file: Vec<u8> = words.flat_map(u32::to_be_bytes).collect();
        let text = Code::<Instruction>::from_file("a.um", &file).unwrap().print().to_string();
        let code = Code::<Instruction>::read(&Source::new("a", text)).unwrap();
        assert_eq!(code.file(&settings()), Some(file));
    }

    #[test]
    fn text_that_no_word_stands_for_is_refused() {
        for code in
            ["ortho r1, 33554432", "add r1, r2, r8", "word -1", "ortho r1, x", "4000000000: halt"]
        {
            assert!(machine("", code).expect(1).stderr.contains("a.ir:2:"), "{code}");
        }
    }
}
