//! Generated programs of L_lambda against their executables: `cargo bench --bench native [-- COUNT]`.
//!
//! Every other one is built with `-O`, and every other pair with a heap so small that it collects.
//! Each must print what its source does, and end as that does. It needs `cc` on x86-64 Linux.

use std::error::Error;
use std::fs::{self, File};
use std::process::Command;

use rungs::machines::x86::WORD;
use rungs::passes::lambda::generate;
use rungs::{Compiler, Io, Settings, Source, Variant, execute};

const USUAL_COUNT: u64 = 200;

fn main() -> Result<(), Box<dyn Error>> {
    let count = std::env::args().skip(1).find(|argument| argument != "--bench");
    let count = count.map_or(Ok(USUAL_COUNT), |count| count.parse())?;
    let (compiler, folder) = (Compiler::standard(), tempfile::tempdir()?);
    let path = |file| folder.path().join(file);

    for seed in 0..count {
        let variant = if seed % 2 == 0 { Variant::Plain } else { Variant::Optimising };
        let mut settings = Settings::new(WORD);
        settings.heap_bytes = (seed % 4 < 2).then_some(16);
        let (text, input) = generate(seed);
        let route = compiler.ladder("lambda")?.route(variant)?;
        let rungs = route.compile(&Source::new("a.rkt", text.clone()))?;

        let (mut source, mut output) = (rungs[0].program.start(&settings)?, Vec::new());
        let run =
            execute(&mut *source, &mut Io::new(&mut input.as_bytes(), &mut output), u64::MAX, None);

        let file = rungs.last().and_then(|last| last.program.file(&settings));
        fs::write(path("a.s"), file.ok_or("the last rung has no file")?)?;
        fs::write(path("input"), &input)?;
        let cc =
            Command::new("cc").args(["-nostdlib", "-static", "a.s"]).current_dir(&folder).status();
        cc?.success().then_some(()).ok_or(format!("seed {seed} does not link"))?;
        let real = Command::new(path("a.out")).stdin(File::open(path("input"))?).output()?;

        let ends_alike = match run.stop.trap_kind() {
            None => real.status.success(),
            Some(kind) => {
                real.status.code() == Some(3)
                    && real.stderr.starts_with(format!("error[{kind}]").as_bytes())
            }
        };
        if !ends_alike || real.stdout != output {
            println!("{text}\nwith the input {input}\n\n{real:?}");
            return Err(format!("seed {seed}, {variant}, differs from its source").into());
        }
    }
    println!("{count} executables do what their sources do");
    Ok(())
}
