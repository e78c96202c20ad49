//! Lets a chain that stops early still refuse an invalid program.
//!
//! The checks may lie beyond the stop, and so may next week's pass, which is still a `todo!()`.
//! So the later passes are run, but only for what they say of the program.

use std::sync::Arc;

use crate::{AnyPass, Climb, Context, Diagnostic, Failure, Given, Ir, Word, panics};

/// The pass `last`, which also reports what the passes `ahead` of it would.
pub fn after(last: &AnyPass, ahead: Vec<AnyPass>) -> AnyPass {
    let mut pass = last.wrapped_in(move |given, context, run| {
        let (program, word) = (run()?, context.word());
        let heeded = ahead.iter().take_while(|pass| pass.checks() || !context.has_errors());
        let said = hear(heeded, program.clone(), word);
        // If this very pass has broken the program, it is to be blamed and not the user.
        let has_broken =
            || matches!(given, Given::Program(input) if is_broken_since(input, &*program, word));
        if !(said.iter().any(Diagnostic::is_error) && has_broken()) {
            said.into_iter().for_each(|diagnostic| context.report(diagnostic));
        }
        Ok(program)
    });
    pass.checks = true;
    pass
}

/// The warnings and the errors that `passes` have for a program, as far as they get.
fn hear<'a>(
    passes: impl Iterator<Item = &'a AnyPass>,
    first: Arc<dyn Ir>,
    word: Word,
) -> Vec<Diagnostic> {
    let (mut said, mut program) = (Vec::new(), first.clone());
    let passes: Vec<AnyPass> = passes.cloned().collect();
    for (position, pass) in passes.iter().enumerate() {
        let context = Context::new(word);
        let outcome = Climb::from_program(program.clone(), &passes[position..], &context).next();
        let its_own = context.take_diagnostics();
        // A mistake in a program has a place. A stub's excuse has none.
        let has_found_mistake = its_own.iter().any(|it| it.is_error() && !it.span.is_none());
        match outcome {
            Some(Ok(rung)) => program = rung.program,
            Some(Err(Failure::Refused(_))) if is_broken_since(&*first, &*program, word) => break,
            Some(Err(Failure::Refused(_))) if has_found_mistake => return [said, its_own].concat(),
            // A pass from a language to itself can be gone round.
            _ if pass.takes.id == pass.gives.id => continue,
            _ => break,
        }
        said.extend(its_own);
    }
    said
}

fn is_broken_since(earlier: &dyn Ir, later: &dyn Ir, word: Word) -> bool {
    let is_sound = |program: &dyn Ir| matches!(panics::catch(|| program.verify(word)), Ok(Ok(())));
    is_sound(earlier) && !is_sound(later)
}
