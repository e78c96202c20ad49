//! What `-O` gains: `cargo bench --bench optimiser [-- FOLDER]`.
//!
//! It counts the instructions that each program of the folder executes, by default those of
//! `examples/programs`. If `NAME.steps` holds the count for another compiler's TM code, that is
//! compared too.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rungs::{Compiler, Io, Ir, Settings, Source, Stop, Target, Variant, execute};

const FACTORIAL: &str = "read x; if 0 < x then fact := 1;
    repeat fact := fact * x; x := x - 1 until x = 0; write fact end";

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let compiler = Compiler::standard();
    let files = fs::read_dir(folder.as_deref().unwrap_or("examples/programs"))?;
    let programs: Vec<PathBuf> = files.flatten().map(|file| file.path()).collect();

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
    Some(route.compile(&source).ok()?.pop()?.program)
}

/// Gives nothing for a file that does not compile for this target, or does not end normally.
fn steps(compiler: &Compiler, program: &Path, target: &Target, variant: Variant) -> Option<f64> {
    let source = Source::new(program.to_string_lossy(), fs::read(program).ok()?);
    let mut machine =
        compile(compiler, source, target, variant)?.start(&Settings::new(target.word)).ok()?;
    let input = fs::read(program.with_extension("in")).unwrap_or_default();
    let run =
        execute(&mut *machine, &mut Io::new(&mut &input[..], &mut std::io::sink()), u64::MAX, None);
    (run.stop == Stop::Halt).then_some(run.steps as f64)
}
