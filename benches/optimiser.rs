//! What `-O` gains, and what it costs: `cargo bench --bench optimiser [-- FOLDER]`.
//!
//! It counts the instructions that each program of the folder executes, by default those of
//! `examples/programs`. If `NAME.steps` holds the count for another compiler's TM code, that is
//! compared too. Then it times `-O` on generated programs of two lengths.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use rungs::cases::Case;
use rungs::{Climb, Compiler, Context, Io, Ir, Settings, Source, Stop, Target, Variant, execute};

const ROUNDS: usize = 3;
const FACTORIAL: &str = "read x; if 0 < x then fact := 1;
    repeat fact := fact * x; x := x - 1 until x = 0; write fact end";

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let compiler = Compiler::standard();
    let cases =
        Case::all_in(&compiler, Path::new(folder.as_deref().unwrap_or("examples/programs")))?;
    let programs: Vec<PathBuf> = cases.into_iter().map(|case| case.program).collect();

    let tm = compiler.target("tm")?;
    for variant in [Variant::Textbook, Variant::Optimising] {
        let code = compile(&compiler, Source::new("factorial.tny", FACTORIAL), tm, variant);
        let size =
            code.and_then(|code| code.instructions()).ok_or("the factorial does not compile")?;
        println!("the factorial on tm, {variant}: {size} instructions");
    }

    println!("executed instructions under -O, as the geometric mean of the ratios to");
    summarise("the other compiler on tm", &programs, |program| {
        let theirs: f64 =
            fs::read_to_string(program.with_extension("steps")).ok()?.trim().parse().ok()?;
        Some(steps(&compiler, program, tm, Variant::Optimising)? / theirs)
    });
    for target in compiler.targets() {
        summarise(&format!("the plain chain on {}", target.name), &programs, |program| {
            Some(
                steps(&compiler, program, target, Variant::Optimising)?
                    / steps(&compiler, program, target, Variant::Plain)?,
            )
        });
    }

    println!("seconds to compile with -O, the best of {ROUNDS}");
    for (target, [few, many]) in
        [("tm", [30, 30]), ("tm", [2_000, 20_000]), ("am", [2_000, 20_000])]
    {
        let target = compiler.target(target)?;
        let [short, long] = [program(10_000, few), program(100_000, many)]
            .map(|text| seconds(&compiler, &text, target));
        println!(
            "  {}: {short:.2} for 10,000 lines with {few} variables, {long:.2} for 100,000 with {many}: {:.1} times",
            target.name,
            long / short
        );
    }
    Ok(())
}

fn summarise(what: &str, programs: &[PathBuf], ratio: impl Fn(&Path) -> Option<f64>) {
    let ratios: Vec<f64> = programs.iter().filter_map(|program| ratio(program)).collect();
    if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!("  {what:28} {mean:.3}, at worst {worst:.3}, over {} programs", ratios.len());
    }
}

fn compile(
    compiler: &Compiler,
    source: Source,
    target: &Target,
    variant: Variant,
) -> Option<Arc<dyn Ir>> {
    let route =
        compiler.front_end_for(source.name().as_ref()).ok()?.route_to(target, variant).ok()?;
    let context = Context::new(target.word);
    Some(Climb::from_source(source, route.ladder.steps(), &context).last()?.ok()?.program)
}

/// Gives nothing for a program that does not compile for this target, or does not end normally.
fn steps(compiler: &Compiler, program: &Path, target: &Target, variant: Variant) -> Option<f64> {
    let source = Source::new(program.to_string_lossy(), fs::read(program).ok()?);
    let mut machine =
        compile(compiler, source, target, variant)?.start(&Settings::new(target.word)).ok()?;
    let input = fs::read(program.with_extension("in")).unwrap_or_default();
    let run =
        execute(&mut *machine, &mut Io::new(&mut &input[..], &mut std::io::sink()), u64::MAX, None);
    (run.stop == Stop::Halt).then_some(run.steps as f64)
}

fn seconds(compiler: &Compiler, text: &str, target: &Target) -> f64 {
    let time = |_| {
        let start = Instant::now();
        compile(compiler, Source::new("long.tny", text), target, Variant::Optimising)
            .expect("it is valid");
        start.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(time).fold(f64::INFINITY, f64::min)
}

/// TINY with one loop after another, each of ten lines, over a pool of variables.
fn program(lines: usize, variables: usize) -> String {
    let name = |number: usize| -> String {
        let scattered = number * 7919 % variables;
        format!("v{scattered}")
            .chars()
            .map(|c| c.to_digit(10).map_or(c, |digit| char::from(b'a' + digit as u8)))
            .collect()
    };
    let one_loop = |number: usize| {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|offset| name(number * 5 + offset));
        format!(
            "read {a}; i := 0;\nrepeat\n  {b} := {a} * 3 + {c} / 7 - i;\n  if {b} < {d} then\n    {e} := {e} + {a} * {c}\n  \
             else\n    write {d}\n  end;\n  i := i + 1\nuntil 3 < i"
        )
    };
    (0..lines / 10).map(one_loop).collect::<Vec<_>>().join(";\n")
}
