//! The frames of machine code are held against those of the interpreter.

use std::collections::BTreeMap;
use std::io;

use rungs::inspect::CallStack;
use rungs::{Compiler, Rung, Settings, Source, Target, Variant};
use rungs_tools::stepper::{Input, MILESTONE_MOVES, NOT_KEPT, Stepper};

/// Recursion with waiting operands, nesting, arrays, a loop that starts a routine, and jumps to
/// the very place that a recursive call returns to.
const PROGRAM: &str = "{
  var g : integer
  var a[2..4] : integer
  proc down() {
    while g > 5 do g := g - 1 put g end
    if g > 3 then g := g - 1 down() fi
    repeat put g a[2] := a[2] + 1 until a[2] > 2
  }
  func f(n : integer, m : integer) : integer {
    var k : integer
    var own[2] : integer
    proc bump(by : integer) { k := k + n + by  g := g + 2  own[2] := k  put k }
    bump(m)
    { var inner : integer  inner := n * 3  put inner }
    result (n = 0 ? 0 : f(n - 1, (n = 2 ? f(0, 9) : m)))
  }
  get a[3]
  put 1 + f(2, 1)
  down()
  put g, newline
}";

/// How an interpreter shows a word before anything is stored in it.
const UNSET: &str = "?";

fn climb(source: &Source, target: &Target, variant: Variant) -> Vec<Rung> {
    let compiler = Compiler::standard();
    let front_end = compiler.front_end_for(source.name().as_ref()).unwrap();
    front_end.route_to(target, variant).unwrap().compile(source).unwrap()
}

fn start(rungs: &[Rung], target: &Target) -> Stepper {
    let input = Input::new(&b"7 3 2"[..]);
    Stepper::new(rungs, target.into(), Settings::new(target.word), Some(100_000), input).unwrap()
}

/// The frames just after each move that writes, by how much has been written.
fn frames_at_output(mut stepper: Stepper) -> BTreeMap<usize, CallStack> {
    let (mut output, mut seen) = (Vec::new(), BTreeMap::new());
    while stepper.stop().is_none() {
        seen.entry(output.len()).or_insert_with(|| stepper.frames());
        stepper.step(&mut output);
    }
    seen.split_off(&1)
}

#[track_caller]
fn assert_alike(right: &CallStack, found: &CallStack, place: &str) {
    let routines = |all: &CallStack| Vec::from_iter(all.frames.iter().map(|it| it.routine.clone()));
    assert_eq!(routines(right), routines(found), "{place}");
    for (right, found) in right.frames.iter().zip(&found.frames) {
        assert_eq!(right.dynamic_link, found.dynamic_link, "{place}");
        assert!(found.static_link.is_none() || found.static_link == right.static_link, "{place}");
        for (right, found) in right.cells.iter().zip(&found.cells) {
            let is_known = !right.value.is_empty() && !right.value.contains(UNSET);
            let is_kept = ![NOT_KEPT, ""].contains(&found.value.as_str());
            assert!(
                !is_known || !is_kept || right.value == found.value,
                "{place}: {right:?} {found:?}"
            );
        }
    }
    assert!(found.display.starts_with(&right.display) || found.display.is_empty(), "{place}");
}

/// Gives how many moments were compared.
fn compare(source: &Source, target: &Target, variant: Variant) -> usize {
    let rungs = climb(source, target, variant);
    let Some(select) = rungs.iter().position(|rung| rung.pass.name() == "select") else { return 0 };
    let mut right = frames_at_output(start(&rungs[..select], target));
    for frames in right.values_mut().filter(|it| it.frames[0].routine == "registers") {
        frames.frames.remove(0);
        for frame in &mut frames.frames {
            let links = [&mut frame.static_link, &mut frame.dynamic_link];
            links.into_iter().flatten().for_each(|link| *link -= 1);
        }
    }
    let mut compared = 0;
    for last in select..rungs.len() {
        let (name, pass) = (source.name(), rungs[last].pass.name());
        for (written, found) in frames_at_output(start(&rungs[..=last], target)) {
            let Some(right) = right.get(&written) else { continue };
            let place = format!("{name} on {} {variant} after {pass}, byte {written}", target.name);
            assert_alike(right, &found, &place);
            compared += 1;
        }
    }
    compared
}

#[test]
fn every_rung_of_machine_code_has_the_frames_that_the_interpreter_has() {
    for target in Compiler::standard().targets() {
        for variant in [Variant::Plain, Variant::Optimising] {
            assert!(compare(&Source::new("a.488", PROGRAM), target, variant) > 30);
        }
    }
}

#[test]
fn code_that_has_lost_all_its_labels_still_has_its_main_frame() {
    for target in Compiler::standard().targets() {
        assert!(compare(&Source::new("a.488", "{ put 5 }"), target, Variant::Optimising) > 0);
    }
}

#[test]
fn a_parameter_is_right_or_unknown_at_every_instruction_of_a_call() {
    let text = "{ proc p(n : integer) { if n < 43 then p(n + 1) fi } p(41) }";
    for target in Compiler::standard().targets() {
        let mut stepper =
            start(&climb(&Source::new("a.488", text), target, Variant::Plain), target);
        let mut known = 0;
        stepper.advance(&mut io::sink(), |now| {
            for (frame, right) in now.frames().frames.iter().skip(1).zip(41..) {
                let n = frame.cells.iter().find(|cell| cell.name == "n").unwrap();
                assert!(n.value == "?" || n.value == right.to_string(), "{} {n:?}", target.name);
                known += usize::from(n.value == "43");
            }
            false
        });
        assert!(known > 3, "{}", target.name);
    }
}

#[test]
fn going_back_past_a_milestone_gives_what_was_there() {
    let text = "{ var i : integer  proc p() { i := i + 1 }  while i < 5000 do p() end  get i }";
    let seen = |now: &Stepper| (now.line(), now.source(), now.depth(), now.state(), now.frames());
    for target in Compiler::standard().targets() {
        let rungs = climb(&Source::new("a.488", text), target, Variant::Plain);
        for rungs in [&rungs[..2], &rungs] {
            let (mut stepper, moves) = (start(rungs, target), MILESTONE_MOVES + 7);
            stepper.advance(&mut io::sink(), |now| now.moves() == moves);
            let there = seen(&stepper);
            stepper.advance(&mut io::sink(), |now| now.moves() == moves + 50);
            stepper.rewind(moves);
            assert_eq!((stepper.moves(), seen(&stepper)), (moves, there), "{}", target.name);
        }
    }
}
