//! Every rung can be saved, read back and run.

use std::fs;

use expect_test::expect;
use rungs::prelude::*;
use rungs::{Climb, Variant};

use crate::programs::{compiler, programs};
use crate::support::{Folder, rungs};

const DIVIDES: &str = "in/out x;\nproc P;\n  x := 10 / x\nP().";

#[test]
fn every_rung_reads_back_as_it_was_printed() {
    let compiler = compiler();
    for file in programs("tests/all/programs") {
        for (target, variant) in compiler
            .targets()
            .iter()
            .flat_map(|it| [(it, Variant::Plain), (it, Variant::Optimising)])
        {
            let ladder =
                compiler.front_end_for(&file).unwrap().route_to(target, variant).unwrap().ladder;
            let (source, context) =
                (Source::new("", fs::read(&file).unwrap()), Context::new(target.word));
            for rung in Climb::from_source(source, ladder.steps(), &context) {
                let rung = rung.ok().unwrap();
                let printed = rung.program.print().to_string();
                let read = rung.step.read(&Source::new("", &printed)).unwrap();
                assert_eq!(
                    read.print().to_string(),
                    printed,
                    "{} on {}",
                    rung.step.name(),
                    target.name
                );
            }
        }
    }
}

#[test]
fn a_saved_dump_goes_on_from_its_rung_and_still_points_at_the_source() {
    let folder = Folder::with("a.epl", DIVIDES);
    for target in ["tm", "am", "tm -O"] {
        let dumps =
            folder.rungs(&format!("build a.epl --target {target} --dump-after=all"), "").expect(0);
        for dump in dumps.stdout.split("rungs-ir").skip(1) {
            folder.write("x.ir", format!("rungs-ir{dump}"));
            assert_eq!(folder.rungs("run x.ir", "5").expect(0).stdout, "2\n");
            assert!(folder.rungs("run x.ir", "0").expect(3).stderr.contains("a.epl:3:"), "{dump}");
        }
    }
}

#[test]
fn the_frame_layout_shows_each_slot_and_the_code_that_uses_it() {
    let program = "in/out x;\nvar y;\nproc P; var z; z := x + y\nP().";
    expect![[r#"
        rungs-ir 1 language=epl target=am chain=plain pass=frame-layout source="a.epl"
        # A frame lists its slots by offset. Blocks that are never open together share some.
        # x[L:O] is the word at offset O in the enclosing frame of level L.
        in/out frame                                    @1:1
          1: var x                                      @1:8

        proc P in main                                  @3:1
          frame at level 2, size 4, zeroed
            -2: reserved "static link"
            -1: reserved "dynamic link"
            0: reserved "return address"
            1: var z                                    @3:13
          z[2:1] := x[0:1] + y[1:1]                     @3:16
        end

        proc main                                       @1:1
          frame at level 1, size 4, zeroed
            -2: reserved "static link"
            -1: reserved "dynamic link"
            0: reserved "return address"
            1: var y                                    @2:5
          call P()                                      @4:1
        end
    "#]]
    .assert_eq(&rungs("build --dump-after=frame-layout", "a.epl", program, "").stdout);
}

#[test]
fn a_diff_shows_only_what_a_pass_changed() {
    let command = "build --dump-after=lower-while,lower-repeat --diff";
    expect![[r#"
        rungs-ir 1 language=tiny target=tm chain=plain pass=lower-while source="a.tny"
        (no change)

        rungs-ir 1 language=tiny target=tm chain=plain pass=lower-repeat source="a.tny"
        @@ -1,6 +1,7 @@
         begin
           var x: integer
        -  repeat
        +  loop
             x := 1
        -  until x = 1
        +    exit when x = 1
        +  end
         end
    "#]]
    .assert_eq(&rungs(command, "a.tny", "repeat x := 1 until x = 1", "").stdout);
}

#[test]
fn names_that_are_keywords_of_an_ir_are_quoted() {
    let dump =
        rungs("build --dump-after=flatten", "a.tny", "goto := 3; main := 4; write goto * main", "")
            .stdout;
    assert!(dump.contains("`goto`[0:0] := 3"), "{dump}");
    assert_eq!(rungs("run", "x.ir", dump, "").expect(0).stdout, "12\n");
}

#[test]
fn a_mistake_in_a_dump_is_shown_in_the_dump() {
    let dump = rungs("build --dump-after=frame-layout", "a.epl", DIVIDES, "").stdout;
    let errors = ["x[0:1] := 10 /", "x[0:7] := 1", "exit", "call Q()"].map(|statement| {
        let edited = dump.replace("x[0:1] := 10 / x[0:1]", statement);
        let message = rungs("run", "x.ir", edited, "").expect(1).stderr;
        message.lines().take(2).map(str::trim).collect::<Vec<_>>().join(" ")
    });
    expect![[r#"
        error[syntax]: expected `(` or `-` or `call` or `check` or `if` or `not` or a name or a number, found `end` --> x.ir:13:1
        error[invalid]: offset 7 is outside the frame of `in/out` --> x.ir:12:3
        error[invalid]: there is no loop here to leave --> x.ir:12:3
        error[invalid]: there is no routine `Q` here --> x.ir:12:3"#]].assert_eq(&errors.join("\n"));
}

#[test]
fn a_flag_that_contradicts_a_dump_is_wrong_usage() {
    let dump = rungs("build --dump-after=flatten", "a.epl", DIVIDES, "").stdout;
    for flag in ["--target tm", "--lang tiny", "--textbook", "--stop-after resolve"] {
        rungs(&format!("run {flag}"), "x.ir", &dump, "1").expect(2);
    }
    rungs("run --target am --lang epl", "x.ir", &dump, "1").expect(0);
}
