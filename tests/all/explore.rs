//! What `explore` puts in its page. `tests/browser` tests what the page makes of that.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Folder, Ran, rungs};

const FACTORIAL: &str = include_str!("../browser/programs/factorial.epl");
const MINIMUM: &str = "read a; read b; if a < b then write a else write b end";

fn data(ran: &Ran) -> Value {
    let (_, rest) = ran.stdout.split_once(r#"id="data">"#).expect(&ran.stderr);
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

fn all(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn rung<'a>(data: &'a Value, pass: &str) -> &'a Value {
    all(&data["rungs"]).iter().find(|rung| rung["pass"] == pass).unwrap()
}

fn row<'a>(table: &'a Value, number: &Value) -> &'a Value {
    &table[number.as_u64().unwrap_or_else(|| panic!("{number}")) as usize]
}

fn run<'a>(data: &'a Value, rung: &Value) -> &'a Value {
    row(&data["recordings"]["runs"], &rung["run"])
}

/// What each moment of a run has just printed.
fn printed<'a>(data: &'a Value, run: &Value) -> Vec<&'a str> {
    let moments = all(&run["moments"]).iter().map(|it| row(&data["recordings"]["moments"], it));
    moments.map(|moment| moment[2].as_str().unwrap()).collect()
}

#[test]
fn the_factorials_page_holds_every_rungs_whole_run_in_under_a_megabyte() {
    for target in ["tm", "am", "pm", "acc", "um", "x86"] {
        let command = format!("explore -o - -O --target {target}");
        let ran = rungs(&command, "a.epl", FACTORIAL, "5").expect(0);
        assert!(ran.stdout.len() < 1_000_000, "{target}: {}", ran.stdout.len());
        let data = data(&ran);
        for rung in all(&data["rungs"]) {
            let run = run(&data, rung);
            assert_eq!(printed(&data, run).concat(), "120\n", "{target}: {}", rung["pass"]);
            assert_eq!(run["end"], "halts");
        }
    }
}

#[test]
fn the_page_goes_beside_the_file_but_never_over_it() {
    let folder = Folder::with("a.tny", "write 1");
    assert_eq!(
        folder.rungs("explore a.tny", "").expect(0).stdout,
        "all 18 rungs agree\nwrote a.html\n"
    );
    assert!(folder.read("a.html").starts_with("<!doctype html>"));

    folder.write("b.html", "write 1");
    folder.rungs("explore b.html --lang tiny", "").expect(2);
    assert_eq!(folder.read("b.html"), "write 1");
    assert_eq!(folder.rungs("explore a.tny -o no/a.html", "").expect(1).error(), Some("io"));
}

#[test]
fn a_program_that_is_refused_gets_no_page() {
    let folder = Folder::with("a.tny", "write");
    assert_eq!(folder.rungs("explore a.tny", "").expect(1).error(), Some("syntax"));
    assert!(!folder.path("a.html").exists());
}

#[test]
fn a_long_run_is_cut_and_a_budget_gives_no_verdict() {
    let command = "explore -o - --max-steps 500 --record-steps 20";
    let data = data(&rungs(command, "a.tny", "repeat x := 1; y := 2 until 0 = 1", "").expect(5));
    let run = run(&data, rung(&data, "backpatch"));
    assert_eq!((all(&run["moments"]).len(), &run["end"]), (21, &Value::Null));
}

#[test]
fn a_blamed_pass_comes_with_the_first_output_that_differs_however_late() {
    let program = format!("repeat i := i + 1; write i until i = 300; {MINIMUM}");
    let command = "explore -o - --textbook --record-steps 20";
    let data = data(&rungs(command, "a.tny", program, "2147483647 -1").expect(4));
    let (blame, rung) = (&data["blame"], row(&data["rungs"], &data["blame"]["rung"]));
    assert_eq!((&rung["pass"], &blame["line"]), (&json!("compare-by-subtraction"), &json!(301)));
    assert_eq!(
        [&blame["outputs"][0]["rest"], &blame["outputs"][1]["rest"]],
        ["-1↵", "2147483647↵"]
    );
    let run = run(&data, rung);
    assert_eq!(printed(&data, run)[run["parts"].as_u64().unwrap() as usize], "2147483647\n");
}

#[test]
fn a_late_trap_is_located_and_every_rung_holds_the_steps_up_to_it() {
    let program = "read n;\nrepeat write 1000 / n; n := n - 1 until n < 0 - 5";
    let data = data(&rungs("explore -o - --record-steps 50", "a.tny", program, "300").expect(0));
    assert_eq!(data["trap"]["span"], json!([2, 14, 2, 22]));
    for rung in all(&data["rungs"]) {
        let run = run(&data, rung);
        assert_eq!((all(&run["moments"]).len(), &run["end"]), (51, &json!("traps `divide`")));
        assert!(printed(&data, run).concat().ends_with("333\n500\n1000\n"), "{}", rung["pass"]);
    }
}

#[test]
fn a_huge_array_is_kept_to_its_last_element() {
    let program = "{ var a[20000] : integer a[20000] := 4321 put 1 / a[1] }";
    let ran = rungs("explore -o - --target am --stop-after parse", "a.488", program, "").expect(0);
    assert!(data(&ran)["recordings"].to_string().contains("4321"));
}

#[test]
fn a_runaway_recursion_is_located_but_recorded_from_its_start() {
    let (command, program) = ("explore -o - --record-steps 9", "{ proc p() {\np() } p() }");
    let data = data(&rungs(command, "a.488", program, "").expect(0));
    assert_eq!(data["trap"]["span"][0], 2);
    assert_eq!(run(&data, rung(&data, "backpatch"))["first"], 0);
}

#[test]
fn a_pass_of_ones_own_stands_beside_the_standard_chain() {
    let folder = Folder::with("a.tny", "write 1");
    let words = ["explore", "a.tny", "--beside", "standard", "--insert-after"];
    let ran = folder.rungs_with(&[&words[..], &["parse=sed 's/write 1/write 2/'"]].concat(), "");
    let said = ran.expect(4).stdout;
    assert!(said.starts_with("yours: `external` is wrong"), "{said}");
    assert!(said.ends_with("standard: all 18 rungs agree\nwrote a.html\n"), "{said}");

    folder.rungs("build a.tny", "").expect(0);
    assert!(folder.rungs("explore a.tm --beside plain", "").expect(2).stderr.contains("source"));
}

#[test]
fn a_dump_and_a_machine_file_have_pages_too() {
    let folder = Folder::with("a.tny", MINIMUM);
    folder.write("a.ir", folder.rungs("build a.tny --dump-after=flatten", "").stdout);
    folder.rungs("build a.tny --target um", "").expect(0);
    for (file, first) in [("a.ir", "flatten"), ("a.um", "backpatch")] {
        let data = data(&folder.rungs(&format!("explore {file} -o -"), "4 3").expect(0));
        assert_eq!((&data["rungs"][0]["pass"], &data["source"]), (&json!(first), &Value::Null));
        assert_eq!(printed(&data, run(&data, &data["rungs"][0])).concat(), "3\n");
    }
}

#[test]
fn no_text_can_end_the_element_that_holds_it() {
    let program = "{ put \"</script><!-- /* page.css */\" } % \"the data\" \u{2028}";
    let ran = rungs("explore -o -", "a.488", program, "").expect(0);
    assert_eq!(data(&ran)["source"], program);
    assert_eq!((ran.stdout.matches("</script").count(), ran.stdout.contains("<!--")), (2, false));
}

#[test]
fn each_temporary_has_the_colour_that_the_allocator_gave_it() {
    let program = "read a; read b; read c; read d; read e; read f; write a + b + c + d + e + f";
    let data = data(&rungs("explore -o - -O", "a.tny", program, "1 2 3 4 5 6").expect(0));
    let graph = &data["interference"]["routines"][0];
    let homes = all(&graph["joined"]).iter().take(6).map(|it| format!("{} {}", it[0], it[1]));
    let reads = rungs("build -O --dump-after=allocate", "a.tny", program, "").stdout;
    let reads = reads
        .lines()
        .skip_while(|line| !line.contains("read"))
        .take_while(|line| !line.contains('+'));
    let reads = reads.map(|line| line.split('@').next().unwrap().trim().to_owned());
    expect![[r#"
        "%a" "spilled"
        "%b" "spilled"
        "%c" "spilled"
        "%d" 4
        "%e" 3
        "%f" 2
        read $r1
        a[0:0] := $r1
        read $r1
        b[0:1] := $r1
        read $r1
        c[0:2] := $r1
        read $r4
        read $r3
        read $r2
        $r1 := a[0:0]
        $r6 := b[0:1]"#]]
    .assert_eq(&homes.chain(reads).collect::<Vec<_>>().join("\n"));
}

#[test]
fn temporaries_that_all_interfere_are_drawn_apart() {
    let names = ('a'..='p').map(String::from).collect::<Vec<_>>();
    let program = format!("read {}; write {}", names.join("; read "), names.join(" + "));
    let data = data(&rungs("explore -o - -O", "a.tny", &program, &"1 ".repeat(16)).expect(0));
    let drawing = row(&data["graphs"]["drawings"], &data["interference"]["routines"][0]["drawing"]);
    let boxes: Vec<[[i32; 2]; 2]> = serde_json::from_value(drawing["boxes"].clone()).unwrap();
    assert!(boxes.len() >= 16);
    for (number, [at, size]) in boxes.iter().enumerate() {
        let is_clear =
            |[other, _]: &[[i32; 2]; 2]| (0..2).any(|i| (at[i] - other[i]).abs() > size[i]);
        assert!(boxes[..number].iter().all(is_clear), "{boxes:?}");
    }
}

#[test]
fn a_chain_of_branches_is_drawn_until_it_is_too_large() {
    let drawing = |branches| {
        let program = "if x < 1 then x := 1 else x := 2 end;".repeat(branches) + "write x";
        let data = data(&rungs("explore -o - --record-steps 0", "a.tny", program, "").expect(0));
        row(&data["graphs"]["flows"], &rung(&data, "flatten")["flows"][0])["drawing"].clone()
    };
    assert_eq!(drawing(40), 0);
    assert_eq!(drawing(150), "This graph is too large to draw.");
}
