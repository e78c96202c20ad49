//! Lets a chain that stops early still refuse an invalid program.
//!
//! The checks may lie beyond the stop, and so may next week's pass, which is still a `todo!()`.
//! So the later passes are run, but only for what they say of the program.

use std::any::Any;
use std::sync::Arc;

use crate::check::Fault;
use crate::{AnyPass, Climb, Context, Diagnostic, Failure, Given, Ir, Word, panics};

/// The pass `last`, which also reports what the passes `ahead` of it would.
pub fn after(last: &AnyPass, ahead: Vec<AnyPass>) -> AnyPass {
    let is_optional = last.is_optional();
    let mut pass = last.wrapped_in(move |given, context, run| {
        let (program, word) = (run()?, context.word());
        let heeded = ahead.iter().take_while(|pass| pass.checks() || !context.has_errors());
        let (said, refuser) = hear(&ahead[..heeded.count()], &program, word);
        // If this very pass has spoiled the program, it is to be blamed and not the user.
        if let (Some(refuser), Given::Program(input), false) =
            (refuser, given, context.has_errors())
        {
            if is_broken_since(input, &*program, word) {
                return Ok(program);
            }
            if is_optional && accept(ahead.iter(), input, word) {
                let reason = said.into_iter().find(Diagnostic::is_error).expect("it has refused");
                let fault = Fault::Refused(refuser.name().to_owned(), reason);
                return Err(Diagnostic::error(Diagnostic::PASS, fault.to_string()));
            }
        }
        said.into_iter().for_each(|diagnostic| context.report(diagnostic));
        Ok(program)
    });
    pass.checks = true;
    pass
}

/// The warnings and the errors that `passes` have for a program as far as they get, and the one
/// that refuses it.
fn hear<'a>(
    passes: &'a [AnyPass],
    first: &Arc<dyn Ir>,
    word: Word,
) -> (Vec<Diagnostic>, Option<&'a AnyPass>) {
    let (mut said, mut program) = (Vec::new(), first.clone());
    for (position, pass) in passes.iter().enumerate() {
        let context = Context::new(word);
        let outcome = Climb::from_program(program.clone(), &passes[position..], &context).next();
        let its_own = context.take_diagnostics();
        // A mistake in a program has a place. A stub's excuse has none.
        let has_found_mistake = its_own.iter().any(|it| it.is_error() && !it.span.is_none());
        let was_misled = || {
            let needed = passes[..position].iter().filter(|earlier| !earlier.is_optional());
            is_broken_since(&**first, &*program, word)
                || accept(needed.chain([pass]), &**first, word)
        };
        match outcome {
            Some(Ok(rung)) => program = rung.program,
            Some(Err(Failure::Refused(_))) if has_found_mistake && !was_misled() => {
                return ([said, its_own].concat(), Some(pass));
            }
            // A pass from a language to itself can be gone round.
            _ if pass.takes.id == pass.gives.id => continue,
            _ => break,
        }
        said.extend(its_own);
    }
    (said, None)
}

/// Whether all of `passes` get through a program, and have nothing against it.
fn accept<'a>(mut passes: impl Iterator<Item = &'a AnyPass>, first: &dyn Ir, word: Word) -> bool {
    let (context, mut latest) = (Context::new(word), None::<Arc<dyn Ir>>);
    passes.all(|pass| {
        let input: &dyn Any = latest.as_deref().unwrap_or(first);
        latest = panics::catch(|| pass.run(input, &context).ok()).unwrap_or(None);
        latest.is_some() && !context.has_errors()
    })
}

fn is_broken_since(earlier: &dyn Ir, later: &dyn Ir, word: Word) -> bool {
    let is_sound = |program: &dyn Ir| matches!(panics::catch(|| program.verify(word)), Ok(Ok(())));
    is_sound(earlier) && !is_sound(later)
}
