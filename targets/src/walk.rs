//! How a `select` walks its input, so that each instruction gets the position of its source.

use rungs_framework::{Id, Language, Name, Node, Span, Tree, deep};
use rungs_passes::ir::{chained, flat};
#[cfg(feature = "lambda")]
use rungs_passes::lambda::c;
use rungs_passes::quads;

/// A walk over a tree in the language `L` that emits instructions.
pub trait Selects<'a, L: Language>: Sized {
    /// The tree, and its [`Emitter::span`](crate::Emitter::span).
    fn tree_and_span(&mut self) -> (&'a Tree<L>, &mut Span);

    /// Hands a node to `select`, and gives what that emits the node's position.
    fn visit<N: Node<Language = L>>(&mut self, id: &Id<N>, select: impl FnOnce(&mut Self, &'a N)) {
        let (tree, span) = self.tree_and_span();
        let outer = std::mem::replace(span, tree.span(id));
        deep(|| select(self, &tree[id]));
        *self.tree_and_span().1 = outer;
    }

    /// Visits the label, the statements and the end of each block. With the end goes the label
    /// that comes next, to which there is no need to jump.
    fn visit_blocks<B: BasicBlock<Language = L>>(
        &mut self,
        blocks: &[Id<B>],
        label: impl Fn(&mut Self, Name),
        stmt: impl Fn(&mut Self, &'a B::Stmt),
        end: impl Fn(&mut Self, &'a B::End, Option<Name>),
    ) {
        let (tree, _) = self.tree_and_span();
        for (position, block) in blocks.iter().enumerate() {
            let (stmts, last) = tree[block].code();
            let next = blocks.get(position + 1).map(|next| tree[next].label());
            label(self, tree[block].label());
            stmts.iter().for_each(|each| self.visit(each, &stmt));
            self.visit(last, |this, last| end(this, last, next));
        }
    }
}

/// The same walk over three-address code.
pub trait SelectsQuads: Sized {
    /// Its [`Emitter::span`](crate::Emitter::span).
    fn span(&mut self) -> &mut Span;

    /// As [`Selects::visit_blocks`].
    fn visit_blocks(
        &mut self,
        blocks: &[quads::Block],
        label: impl Fn(&mut Self, Name),
        stmt: impl Fn(&mut Self, &quads::Stmt),
        end: impl Fn(&mut Self, &quads::Jump, Option<Name>),
    ) {
        let outer = *self.span();
        for (position, block) in blocks.iter().enumerate() {
            label(self, block.label);
            for (each, span) in &block.stmts {
                *self.span() = *span;
                stmt(self, each);
            }
            *self.span() = block.span;
            end(self, &block.end, blocks.get(position + 1).map(|next| next.label));
        }
        *self.span() = outer;
    }
}

/// A basic block of a tree language.
pub trait BasicBlock: Node {
    /// What it holds.
    type Stmt: Node<Language = Self::Language>;
    /// How it ends.
    type End: Node<Language = Self::Language>;

    /// Its label.
    fn label(&self) -> Name;

    /// Its statements and its end.
    fn code(&self) -> (&[Id<Self::Stmt>], &Id<Self::End>);
}

impl BasicBlock for flat::Block {
    type Stmt = flat::Stmt;
    type End = flat::Jump;

    fn label(&self) -> Name {
        self.label
    }

    fn code(&self) -> (&[flat::StmtId], &flat::JumpId) {
        (&self.stmts, &self.end)
    }
}

impl BasicBlock for chained::Block {
    type Stmt = chained::Stmt;
    type End = chained::Jump;

    fn label(&self) -> Name {
        self.label
    }

    fn code(&self) -> (&[chained::StmtId], &chained::JumpId) {
        (&self.stmts, &self.end)
    }
}

#[cfg(feature = "lambda")]
impl BasicBlock for c::Block {
    type Stmt = c::Stmt;
    type End = c::Tail;

    fn label(&self) -> Name {
        self.label
    }

    fn code(&self) -> (&[c::StmtId], &c::TailId) {
        (&self.stmts, &self.tail)
    }
}
