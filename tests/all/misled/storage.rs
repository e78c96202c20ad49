//! Registers, frames, and the homes of temporaries.

use super::conclusion;

#[test]
fn a_register_that_is_not_free() {
    let program = "read a; read b; write a + b; write a";
    assert_eq!(
        conclusion("a.tny", program, "-O --input 1", "allocate", "s/r2/r5/g"),
        "its output is not valid: `$r5` is not free on this machine"
    );
}

#[test]
fn a_register_is_spoiled_even_by_a_call_that_does_nothing() {
    let program = "{ proc p() { }\np()\nput 7 }";
    let script = r"s/^( *)call p\(\)/$r1 := 7 &/; s/put_number.1\(7\)/put_number.1($r1)/";
    let said = conclusion("a.488", program, "--target tm -O", "allocate", script);
    assert!(said.starts_with("in its output, `$r1` was spoiled by the call at 2:1"), "{said}");
}

#[test]
fn a_frame_is_held_to_its_convention_even_where_the_chain_stops_early() {
    let (program, flags) = ("{ proc p() { } p() }", "--target tm --stop-after flatten");
    assert_eq!(
        conclusion("a.488", program, flags, "frame-layout", "s/1: reserved.*/1: var x/"),
        "its output is not valid: on this machine, the frame of `p` must reserve offset 1 for the return address"
    );
}

#[test]
fn two_temporaries_with_one_home() {
    let (program, flags) = ("read a; read b; write b; write a", "--target am -O");
    assert_eq!(
        conclusion("a.tny", program, flags, "propagate-copies", "s/2: var b/1: var b/"),
        "its output is not valid: `%a` and `%b` both have their home at offset 1"
    );
}

#[test]
fn a_load_from_the_home_of_a_temporary() {
    let (program, flags) = ("read a; write a; write a; write 0", "--target am -O --input 5");
    assert_eq!(
        conclusion("a.tny", program, flags, "trees", "s/write 0/write b[0:1]/"),
        "its output is not valid: `b` reaches the word that is kept for `%a`"
    );
}

#[test]
fn an_unset_operand_that_only_hoisting_brings_to_light() {
    let program = "{ proc p() { var x, n : integer  get n  x := n
        while n < 9 do exit when n > 0  put x * x  n := n + 1 end } p() }";
    assert_eq!(
        conclusion("a.488", program, "--target tm -O --input 1", "frame-layout", r"/x\[.*\] := /d"),
        "its output is not valid: on some path, `x` is used before it is set"
    );
}
