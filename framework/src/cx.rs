//! What a tree pass works with.

use std::ops::{Deref, Index};

use crate::{Context, Diagnostic, Id, Language, Node, Tree, Word, deep};

/// The two programs of a [`macro@crate::pass`]: `cx[id]` reads a node of the input, and the
/// output language's builder methods, such as `cx.seq(…)`, add one to the output.
pub struct Cx<'a, From: Language, To: Language> {
    input: &'a Tree<From>,
    output: To::Builder,
    context: &'a Context,
}

impl<'a, From: Language, To: Language> Cx<'a, From, To> {
    /// Starts an empty output. `#[pass]` calls this.
    pub fn new(input: &'a Tree<From>, context: &'a Context) -> Self {
        let output = To::Builder::default();
        output.avoid(input.names());
        Self { input, output, context }
    }

    /// The whole input.
    pub fn input(&self) -> &'a Tree<From> {
        self.input
    }

    /// The target's integers.
    pub fn word(&self) -> Word {
        self.context.word()
    }

    /// Gives the position of `node` to what `translate` builds or reports.
    pub fn visit<N: Node<Language = From>, T>(
        &self,
        node: &Id<N>,
        translate: impl FnOnce() -> T,
    ) -> T {
        deep(|| self.output.at(self.input.span(node), translate))
    }

    /// Refuses the program, at the node that is being translated. The pass goes on, and so can
    /// report several errors.
    pub fn error(&self, kind: &'static str, message: impl Into<String>) {
        self.report(Diagnostic::error(kind, message));
    }

    /// Reports an error or a warning. One without a position gets the present one.
    pub fn report(&self, diagnostic: Diagnostic) {
        let span = if diagnostic.span.is_none() { self.output.here() } else { diagnostic.span };
        self.context.report(diagnostic.at(span));
    }
}

impl<From: Language, To: Language, N: Node<Language = From>> Index<&Id<N>> for Cx<'_, From, To> {
    type Output = N;

    #[track_caller]
    fn index(&self, id: &Id<N>) -> &N {
        &self.input[id]
    }
}

impl<From: Language, To: Language> Deref for Cx<'_, From, To> {
    type Target = To::Builder;

    fn deref(&self) -> &To::Builder {
        &self.output
    }
}
