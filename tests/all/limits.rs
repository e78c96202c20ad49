//! Below a limit nothing overflows the host's stack, and past it there is a clear refusal.

use crate::support::{refusal, rungs};

fn brackets(depth: usize) -> String {
    format!("{}x + 1{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn a_thousand_levels_of_nesting_are_allowed() {
    let tiny = format!(
        "{} write {} {}",
        "if 0 < 1 then ".repeat(1000),
        brackets(1000),
        "end ".repeat(1000)
    );
    assert_eq!(rungs("run", "a.tny", tiny, "").expect(0).stdout, "1\n");
    let epl = format!(
        "in/out x; {} x := {} {}.",
        "if 0 < 1 then [".repeat(1000),
        brackets(1000),
        "]".repeat(1000)
    );
    assert_eq!(rungs("run", "a.epl", epl, "0").expect(0).stdout, "1\n");
}

#[test]
fn deeper_nesting_is_refused() {
    for depth in [1001, 1_000_000] {
        assert!(refusal("a.tny", format!("write {}", brackets(depth))).starts_with("error[limit]"));
    }
    assert!(
        refusal("a.epl", format!("in/out x; {} x := 1.", "[".repeat(1001)))
            .starts_with("error[limit]")
    );
}

#[test]
fn a_long_sum_is_not_nesting() {
    let dump =
        rungs("build --dump-after=parse", "a.tny", format!("write 0{}", " + 1".repeat(20_000)), "")
            .expect(0);
    assert_eq!(rungs("run", "a.ir", dump.stdout, "").expect(0).stdout, "20000\n");
}

#[test]
fn a_huge_address_is_refused_before_any_memory_is_taken() {
    assert!(refusal("a.am", "2000000000: RET;").starts_with("error[limit]"));
    rungs("run", "a.tm", "* rungs: memory 2000000000\n1999999999: HALT 0,0,0", "").expect(5);
}
