//! What a tree pass works with.

use std::any::Any;
use std::ops::{Deref, Index};

use crate::{Context, Diagnostic, Id, Language, Node, Span, Structure, Tree, Word, deep};

/// The two programs of a [`macro@crate::pass`]: `cx[id]` reads a node of the input, and the
/// output language's builder methods, such as `cx.seq(…)`, add one to the output.
pub struct Cx<'a, From: Language, To: Language> {
    input: &'a Tree<From>,
    output: To::Builder,
    context: &'a Context,
}

impl<'a, From: Language, To: Language> Cx<'a, From, To> {
    /// Starts an empty output.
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
        self.__visit(self.input.span(node), translate)
    }

    /// A node of the input or of the output, with all that is below it, to compare with another.
    #[track_caller]
    pub fn structure_of<N: Node>(&self, node: &Id<N>) -> Structure {
        match self.input.own(node) {
            Some(node) => self.input.structure(node),
            None => self.output.structure_of(node),
        }
    }

    /// A node of the input or of the output in its notation, for a message.
    #[track_caller]
    pub fn text_of<N: Node>(&self, node: &Id<N>) -> String {
        match self.input.own(node) {
            Some(node) => self.input.text(node),
            None => self.output.text_of(node),
        }
    }

    /// A copy of the `T` that has been [attached](crate::Builder::attach) to a node: by the pass
    /// before to one of the input, or by this pass to one of the output.
    #[track_caller]
    pub fn attached_to<T: Any + Clone>(&self, node: &Id<impl Node>) -> Option<T> {
        match self.input.own(node) {
            Some(node) => self.input.attached(node).cloned(),
            None => self.output.attached_to(node),
        }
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

/// How `#[pass]` wraps a method that is not named after a nonterminal. It goes by the name of a
/// parameter's type, so what it hands over may be a node of the output, or no node at all.
#[doc(hidden)]
impl<From: Language, To: Language> Cx<'_, From, To> {
    pub fn __position<N: Node>(&self, parameter: &dyn Any) -> Span {
        let node = parameter.downcast_ref::<Id<N>>().and_then(|id| self.input.own(id));
        let span = node.map(|node| self.input.position(node)).filter(|span| !span.is_none());
        span.unwrap_or(self.output.here())
    }

    pub fn __visit<T>(&self, position: Span, body: impl FnOnce() -> T) -> T {
        let outer = self.output.go_to(position);
        let built = deep(body);
        self.output.go_to(outer);
        built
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
