//! Every rung can be saved, read back and run.

use std::fs;

use expect_test::expect;
use rungs::passes::generator::generate;
use rungs::prelude::*;
use rungs::{Io, Route, Settings, Variant, execute};
use rungs_framework::Dump;

use crate::programs::{compiler, programs};
use crate::support::{Folder, refusal, rungs};

const DIVIDES: &str = "in/out x;\nproc P;\n  x := 10 / x\nP().";

#[test]
fn every_rung_reads_back_as_it_was_printed() {
    let compiler = compiler();
    for file in programs("tests/all/programs") {
        let input = fs::read_to_string(file.with_extension("in")).unwrap_or_default();
        for target in compiler.targets() {
            for variant in [Variant::Plain, Variant::Optimising] {
                let route = compiler.front_end_for(&file).unwrap().route_to(target, variant);
                reads_back(&route.unwrap(), &fs::read_to_string(&file).unwrap(), &input);
            }
        }
    }
}

/// The languages differ only in their first passes, so they take turns at the chains of the targets.
#[test]
fn every_rung_of_a_generated_program_reads_back() {
    let compiler = Compiler::standard();
    let languages = compiler.front_ends().iter();
    let textbooks =
        languages.clone().map(|it| (it, compiler.target(it.home).unwrap(), Variant::Textbook));
    let chains =
        compiler.targets().iter().flat_map(|it| [(it, Variant::Plain), (it, Variant::Optimising)]);
    let in_turn =
        chains.zip(languages.cycle()).map(|((target, variant), it)| (it, target, variant));
    for (seed, (front_end, target, variant)) in (0..).zip(in_turn.chain(textbooks)) {
        let program = generate(front_end.dialect.as_ref().unwrap(), target.word, seed);
        reads_back(&front_end.route_to(target, variant).unwrap(), &program.text, &program.input);
    }
}

/// After each pass, the dump must give a program with the same text and the same behaviour.
fn reads_back(route: &Route, text: &str, input: &str) {
    let settings = Settings::new(route.target.word);
    let behaviour = |program: &dyn Ir| {
        let (mut input, mut output) = (input.as_bytes(), Vec::new());
        let mut machine = program.start(&settings).unwrap();
        let run = execute(&mut *machine, &mut Io::new(&mut input, &mut output), 5000, None);
        (output, run)
    };
    for rung in route.compile(&Source::new("", text)).unwrap_or_else(|it| panic!("{it}\n{text}")) {
        let (pass, listing) = (rung.pass.name(), rung.program.print());
        let header = format!("rungs-ir 1 language=l target=t chain=c pass={pass} source=\"a\"");
        let dump = Dump::parse(&Source::new("", format!("{header}\n{listing:#}"))).unwrap();
        let read = rung.pass.read(&dump.marked_body()).unwrap();
        assert_eq!(dump.header.to_string(), header);
        assert_eq!(read.print().to_string(), listing.to_string(), "{header}");
        assert_eq!(behaviour(&*read), behaviour(&*rung.program), "{header}\n{text}");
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

#[test]
fn a_misspelt_keyword_or_a_missing_closer_in_a_dump_gets_a_hint() {
    let header = "rungs-ir 1 language=tiny target=tm chain=plain pass=parse source=\"a\"";
    let bodies = [
        "wrte 1",
        "if true thne write 1 end",
        "loop\nexit\nedn",
        "loop exit",
        "write (1 + 2",
        "write a[1",
        "write (1 2)",
    ];
    let hints = bodies.map(|body| {
        let message = refusal("x.ir", format!("{header}\nbegin\n{body}\nend"));
        message.split_once("help: ").map_or("none\n", |(_, help)| help).to_owned()
    });
    expect![[r#"
        did you mean `write`, not `wrte`?
        did you mean `then`, not `thne`?
        did you mean `end`, not `edn`?
        add `end` where the `begin` should end
        add `)` where the `(` should end
        add `]` where the `[` should end
        none
    "#]]
    .assert_eq(&hints.concat());
}
